import type { Classes, Metric, MetricCall, Scored } from "@perspec/plugin";
import { rankRows } from "./ranking.ts";
import { scoredFromConfusion } from "./scored.ts";

/** Entry `i` counts the rows whose probability for the positive class is above `thresholds[i]`. */
export interface ThresholdCounts {
  /** In descending order. */
  readonly thresholds: ArrayLike<number>;
  readonly truePositives: ArrayLike<number>;
  readonly falsePositives: ArrayLike<number>;
  readonly positives: number;
  readonly negatives: number;
}

/**
 * The counts at a threshold halfway between each two neighbouring probabilities, and beyond both
 * ends. Undefined unless the rows have both classes.
 */
export function thresholdCounts(scored: Scored): ThresholdCounts | undefined {
  const ranking = rankRows({ ...scored, scores: scored.probabilities }, scored.positive);
  if (!ranking) return undefined;
  const { scores } = ranking;
  const thresholds = scores.map((score, i) => {
    const [above, below] = [Math.min(score, 1), scores[i + 1] ?? 0];
    const middle = (above + below) / 2;
    // Between neighbouring doubles, the middle can round up to `above`, which must exceed it.
    return middle < above ? middle : below;
  });
  // A probability of 0 is above no threshold.
  return { ...ranking, thresholds: scores.at(-1) === 0 ? thresholds.slice(0, -1) : thresholds };
}

/** Whether the metric is a function of the confusion matrix, and so can choose a threshold. */
export function dependsOnThreshold(metric: Metric): boolean {
  return metric.pooling === "confusion";
}

/** The threshold with the best figure. Of equally good ones, the nearest to 0.5. */
export function bestThreshold(
  { thresholds, truePositives, falsePositives, positives, negatives }: ThresholdCounts,
  { metric, options }: MetricCall,
  { classes, positive }: Classes,
): number {
  const sign = metric.better === "lower" ? -1 : 1;
  let best = { threshold: 0.5, score: -Infinity };
  for (let i = 0; i < thresholds.length; i++) {
    const [tp, fp] = [truePositives[i], falsePositives[i]];
    const [fn, tn] = [positives - tp, negatives - fp];
    const confusion = positive === 1 ? [[tn, fp], [fn, tp]] : [[tp, fn], [fp, tn]];
    const score = sign *
      metric.score(scoredFromConfusion({ classes, positive }, confusion), options);
    const isNearer = Math.abs(thresholds[i] - 0.5) < Math.abs(best.threshold - 0.5);
    if (score > best.score || (score === best.score && isNearer)) {
      best = { threshold: thresholds[i], score };
    }
  }
  return best.threshold;
}
