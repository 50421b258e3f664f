import type { Scored } from "@perspec/plugin";
import { areaUnderRoc, averagePrecision, mapRankings, type Ranking } from "./ranking.ts";
import { type ThresholdRow, thresholdTable } from "./thresholds.ts";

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

/** One class against the rest. */
export interface ClassCurves {
  /** Its index in the experiment's classes. */
  readonly class: number;
  /** The share of the rows that belong to it. */
  readonly share: number;
  /** False-positive rate and recall, from (0, 0) to (1, 1). */
  readonly roc: readonly (readonly [number, number])[];
  /** Recall and precision, as the threshold falls. */
  readonly precisionRecall: readonly (readonly [number, number])[];
  /** The bins that have rows, in ascending order. */
  readonly calibration: readonly CalibrationBin[];
  /** The areas come from every row, not from the points that are kept. */
  readonly rocAuc: number;
  readonly prAuc: number;
  /** With two classes: how many rows there are, and how many each threshold predicts positive. */
  readonly rows?: number;
  readonly thresholds?: readonly ThresholdRow[];
}

/** With two classes, only the positive one. A class with none of the rows, or all, is left out. */
export type Curves = readonly ClassCurves[];

/** The indices of the points to draw: evenly spaced, and with both ends of every long segment. */
function thinSteps({ truePositives, falsePositives, positives, negatives }: Ranking): number[] {
  const distance = (i: number): number =>
    truePositives[i] / positives + falsePositives[i] / negatives;
  const kept = [0, 1];
  for (let i = 2; i < truePositives.length; i++) {
    const isLast = i === truePositives.length - 1;
    if (isLast || distance(i + 1) - distance(kept.at(-1)!) > SPACING) kept.push(i);
  }
  return kept;
}

function calibrationBins({ labels, probabilities, classes }: Scored, k: number): CalibrationBin[] {
  const bins = Array.from({ length: CALIBRATION_BINS }, () => ({ total: 0, members: 0, rows: 0 }));
  for (let row = 0; row < labels.length; row++) {
    const probability = probabilities[row * classes.length + k];
    const index = Math.ceil(probability * CALIBRATION_BINS) - 1;
    const bin = bins[Math.min(index > 0 ? index : 0, CALIBRATION_BINS - 1)];
    bin.total += probability;
    bin.members += Number(labels[row] === k);
    bin.rows++;
  }
  return bins.filter(({ rows }) => rows > 0)
    .map(({ total, members, rows }) => ({
      predicted: total / rows,
      observed: members / rows,
      rows,
    }));
}

/** ROC, precision-recall and calibration curves, whose size does not grow with the rows. */
export function computeCurves(scored: Scored): Curves {
  return mapRankings(scored, (ranking): ClassCurves => {
    const { truePositives, falsePositives, positives, negatives } = ranking;
    const steps = thinSteps(ranking);
    const precision = (i: number): number =>
      truePositives[i] / (truePositives[i] + falsePositives[i]);
    return {
      class: ranking.class,
      share: positives / (positives + negatives),
      roc: steps.map((i) => [falsePositives[i] / negatives, truePositives[i] / positives]),
      precisionRecall: steps.slice(1)
        .map((i) => [truePositives[i] / positives, precision(i)]),
      calibration: calibrationBins(scored, ranking.class),
      rocAuc: areaUnderRoc(ranking),
      prAuc: averagePrecision(ranking),
      ...scored.classes.length === 2 &&
        { rows: positives + negatives, thresholds: thresholdTable(scored) },
    };
  });
}
