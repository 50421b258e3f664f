import { classCounts, mostProbable } from "@perspec/plugin";
import type { Numbers } from "@perspec/table";
import type { ProbeData } from "./forest.ts";

/** A rise below this share of the baseline's loss is too small to matter, whatever its ratio. */
const MIN_RISE = 0.01;

/** The probe's figures under one way of splitting. */
export interface ProbeScore {
  /** The Brier score: the mean squared error of the probabilities. */
  readonly loss: number;
  readonly accuracy: number;
}

/** The probe on the same rows, under a random split and under a stricter one. */
export interface SplitComparison {
  readonly random: ProbeScore;
  readonly strict: ProbeScore;
  /** The rise in loss, in standard errors. */
  readonly z: number;
  /** The loss of predicting the class shares. */
  readonly baselineLoss: number;
}

/** How much evidence a warning needs. */
export interface WarningThresholds {
  readonly minLossRatio: number;
  readonly minZ: number;
}

function brierLoss(
  { labels, classCount }: ProbeData,
  probabilities: Float64Array,
  row: number,
): number {
  let loss = 0;
  for (let k = 0; k < classCount; k++) {
    loss += (probabilities[row * classCount + k] - Number(labels[row] === k)) ** 2;
  }
  return loss;
}

/** Compares two sets of probabilities on `rows`, with a cluster-robust standard error. */
export function compareSplits(
  data: ProbeData,
  rows: Uint32Array,
  probabilities: { readonly random: Float64Array; readonly strict: Float64Array },
  clusters?: Numbers,
): SplitComparison {
  function score(output: Float64Array): ProbeScore {
    const predicted = mostProbable(output, data.classCount);
    return {
      loss: rows.reduce((total, row) => total + brierLoss(data, output, row), 0) / rows.length,
      accuracy: rows.filter((row) => predicted[row] === data.labels[row]).length / rows.length,
    };
  }
  const [random, strict] = [score(probabilities.random), score(probabilities.strict)];
  const rise = strict.loss - random.loss;
  const residuals = new Map<number, number>();
  for (const row of rows) {
    const cluster = clusters?.[row] ?? row;
    const own = brierLoss(data, probabilities.strict, row) -
      brierLoss(data, probabilities.random, row);
    residuals.set(cluster, (residuals.get(cluster) ?? 0) + own - rise);
  }
  const error = Math.sqrt([...residuals.values()].reduce((total, x) => total + x * x, 0)) /
    rows.length;
  const baselineLoss = classCounts(data.labels, data.classCount)
    .reduce((loss, count) => loss - (count / data.labels.length) ** 2, 1);
  return { random, strict, z: rise / error, baselineLoss };
}

/** Whether the stricter split scores clearly worse. */
export function isInflated(
  { random, strict, z, baselineLoss }: SplitComparison,
  { minLossRatio, minZ }: WarningThresholds,
): boolean {
  return z >= minZ && strict.loss >= minLossRatio * random.loss &&
    strict.loss - random.loss >= MIN_RISE * baselineLoss;
}

/** The comparison in words. `how` names the stricter split, such as `by group`. */
export function describeComparison(
  { random, strict }: Pick<SplitComparison, "random" | "strict">,
  how: string,
): string {
  // The loss decides, and accuracy is evidence only where it falls too.
  const showsAccuracy = strict.accuracy < random.accuracy;
  const figures = ({ accuracy, loss }: ProbeScore): string =>
    showsAccuracy ? `${accuracy.toFixed(3)} (Brier loss ${loss.toFixed(3)})` : loss.toFixed(3);
  return `a small random forest has ${showsAccuracy ? "an accuracy" : "a Brier loss"} of ` +
    `${figures(random)} when rows are split at random, and ${figures(strict)} when they are ` +
    `split ${how}`;
}
