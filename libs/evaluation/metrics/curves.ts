import type { Classes } from "@perspec/plugin";
import { type Areas, type CurveCounts, meanAreas } from "./curve_counts.ts";
import { gridPoint } from "./grid.ts";
import {
  areaUnderRoc,
  averagePrecision,
  rankBins,
  type RankCounts,
  rankedClasses,
} from "./ranking.ts";

/** The Manhattan distance between kept points of a ROC curve, which leaves at most 400 of them. */
const SPACING = 0.01;
const CALIBRATION_BINS = 10;

/** The rows whose probability for a class lies in one tenth of the range. */
export interface CalibrationBin {
  /** Their mean probability. */
  readonly predicted: number;
  /** The share of them that belong to the class. */
  readonly observed: number;
  readonly rows: number;
}

/** One class against the rest, on the test rows of all runs together. */
export interface ClassCurves {
  /** Its index in the experiment's classes. */
  readonly class: number;
  /** The share of the rows that belong to it. */
  readonly share: number;
  /** False-positive rate and recall, from (0, 0) to (1, 1). */
  readonly roc: readonly (readonly [number, number])[];
  /** Recall and precision, as the threshold falls. */
  readonly precisionRecall: readonly (readonly [number, number])[];
  /** The areas under these curves. They come from every bin, not from the points that are kept. */
  readonly pooled: Areas;
  /** The means of the runs' own areas. Absent if a run has no rows of the class, or no others. */
  readonly mean?: Areas;
}

/** The indices of the points to draw: evenly spaced, and with both ends of every long segment. */
function thinSteps({ truePositives, falsePositives, positives, negatives }: RankCounts): number[] {
  const distance = (i: number): number =>
    truePositives[i] / positives + falsePositives[i] / negatives;
  const kept = [0, 1];
  for (let i = 2; i < truePositives.length; i++) {
    const isLast = i === truePositives.length - 1;
    if (isLast || distance(i + 1) - distance(kept.at(-1)!) > SPACING) kept.push(i);
  }
  return kept;
}

/**
 * The ROC and precision-recall curves of each class or, with two classes, of the positive one. A
 * class with none of the rows, or all of them, is left out.
 */
export function computeCurves(counts: CurveCounts, classes: Classes): ClassCurves[] {
  return rankedClasses(classes).flatMap((k, index): ClassCurves | [] => {
    const ranking = rankBins(counts.scores[index]);
    if (!ranking) return [];
    const { truePositives, falsePositives, positives, negatives } = ranking;
    const steps = thinSteps(ranking);
    const precision = (i: number): number =>
      truePositives[i] / (truePositives[i] + falsePositives[i]);
    return {
      class: k,
      share: positives / (positives + negatives),
      roc: steps.map((i) => [falsePositives[i] / negatives, truePositives[i] / positives]),
      precisionRecall: steps.slice(1).map((i) => [truePositives[i] / positives, precision(i)]),
      pooled: { rocAuc: areaUnderRoc(ranking), prAuc: averagePrecision(ranking) },
      mean: meanAreas(counts, index),
    };
  });
}

/** The tenths of the probabilities that have rows, ascending. More than two classes count together. */
export function computeCalibration({ probabilities }: CurveCounts): CalibrationBin[] {
  const { width, keys, positives, negatives } = probabilities;
  const bins = Array.from({ length: CALIBRATION_BINS }, () => ({ total: 0, members: 0, rows: 0 }));
  keys.forEach((key, i) => {
    const middle = Math.min((gridPoint(key - width) + gridPoint(key)) / 2, 1);
    const bin = bins[Math.ceil(middle * CALIBRATION_BINS) - 1];
    const rows = positives[i] + negatives[i];
    bin.total += rows * middle;
    bin.members += positives[i];
    bin.rows += rows;
  });
  return bins.filter(({ rows }) => rows > 0)
    .map(({ total, members, rows }) => ({
      predicted: total / rows,
      observed: members / rows,
      rows,
    }));
}
