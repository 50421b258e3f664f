import type { CurveCounts } from "./curve_counts.ts";
import { gridKey, gridPoint } from "./grid.ts";
import { rankBins } from "./ranking.ts";

/** The table aims at shares of flagged rows whose odds are these multiples of the positive class's. */
const ODDS_FACTORS = [0.1, 0.2, 1 / 3, 0.5, 0.7, 1, 1.4, 2, 3, 5, 10];
/** It also aims at those of these shares that lie well outside that range. */
const OUTER_SHARES = [0.02, 0.05, 0.1, 0.25, 0.5, 0.75];
/** For a shorter threshold, the odds of being flagged may miss their aim by this factor more. */
const TOLERANCE = 1.18;

/** Counts of the rows whose probability for the positive class is above a threshold. */
export interface ThresholdRow {
  readonly threshold: number;
  readonly truePositives: number;
  readonly falsePositives: number;
}

/** A range between two bins. It has no rows, so every threshold in it has the same counts. */
interface Gap extends Omit<ThresholdRow, "threshold"> {
  readonly low: number;
  readonly high: number;
  /** The flagged rows over the others. */
  readonly odds: number;
}

/** The gaps in descending order. A threshold in any of them flags some rows, but not all. */
function listGaps({ probabilities }: CurveCounts): Gap[] {
  const counts = rankBins(probabilities);
  if (!counts) return [];
  const { width, keys } = probabilities;
  return Array.from({ length: keys.length - 1 }, (_, i) => {
    const below = keys.length - 2 - i;
    const truePositives = counts.truePositives[i + 1];
    const falsePositives = counts.falsePositives[i + 1];
    const flagged = truePositives + falsePositives;
    return {
      low: gridPoint(keys[below]),
      high: gridPoint(keys[below + 1] - width),
      odds: flagged / (counts.positives + counts.negatives - flagged),
      truePositives,
      falsePositives,
    };
  }).filter(({ high }) => high <= 1);
}

/** The row of the threshold with the fewest decimals in one of the gaps. Of equals, the first's. */
function shortestThreshold(gaps: readonly Gap[]): ThresholdRow {
  for (let decimals = 0;; decimals++) {
    for (const { low, high, truePositives, falsePositives } of gaps) {
      const threshold = Number(((low + high) / 2).toFixed(decimals));
      if (low <= threshold && threshold <= high) {
        return { threshold, truePositives, falsePositives };
      }
    }
  }
}

function targetOdds({ probabilities }: CurveCounts): number[] {
  const { positives, negatives } = rankBins(probabilities)!;
  const near = ODDS_FACTORS.map((factor) => factor * positives / negatives);
  const outer = OUTER_SHARES.map((share) => share / (1 - share))
    .filter((odds) => odds < near[0] / 1.5 || odds > near.at(-1)! * 1.5);
  return [...near, ...outer];
}

/**
 * For two classes: some thresholds in descending order, no two with the same counts. They are chosen
 * by the share of the rows that they flag, and their counts are exact.
 */
export function thresholdTable(counts: CurveCounts): ThresholdRow[] {
  const gaps = listGaps(counts);
  if (gaps.length === 0) return [];
  const rows = targetOdds(counts).map((target) => {
    const miss = ({ odds }: Gap): number => Math.max(odds / target, target / odds);
    const limit = TOLERANCE * Math.min(...gaps.map(miss));
    return shortestThreshold(
      gaps.filter((gap) => miss(gap) <= limit).sort((a, b) => miss(a) - miss(b)),
    );
  });
  return [...new Map(rows.map((row) => [row.threshold, row])).values()]
    .sort((a, b) => b.threshold - a.threshold);
}

/** For two classes: the counts at 0.5, which is never inside a bin. */
export function countAboveHalf({ probabilities }: CurveCounts): ThresholdRow {
  const half = gridKey(0.5);
  const sumAbove = (counts: Float64Array): number =>
    counts.reduce((sum, count, bin) => probabilities.keys[bin] > half ? sum + count : sum, 0);
  return {
    threshold: 0.5,
    truePositives: sumAbove(probabilities.positives),
    falsePositives: sumAbove(probabilities.negatives),
  };
}
