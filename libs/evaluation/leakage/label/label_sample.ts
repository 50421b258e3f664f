import { classCounts } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import type { Numbers } from "@perspec/table";
import type { LeakContext } from "../input.ts";
import { probeData } from "../probe/cross_validate.ts";
import type { ProbeData } from "../probe/forest.ts";

const SAMPLE_ROWS = 1200;
const MIN_ROWS_PER_CLASS = 30;
/** A class with fewer rows weighs as if it had these, so that one row cannot decide. */
const SMALL_CLASS = 20;
/** Minus the logarithm of the chance of a coincidence that is tolerated, over all columns. */
const SURPRISE = Math.log(1e4);

/** About as many rows of each class, so that a rare class is seen however large the data. */
export interface LabelSample extends ProbeData {
  readonly rows: Uint32Array;
  readonly counts: readonly number[];
  /** By class: the weight of a row that restores the data's class shares. */
  readonly naturalWeights: Float64Array;
  /** By class: the weight of a row that makes the classes equal. */
  readonly balancedWeights: Float64Array;
}

export function labelSample(context: LeakContext): LabelSample {
  const { labels, classCount, features } = context;
  const totals = classCounts(labels, classCount);
  const limit = context.rows.length <= SAMPLE_ROWS
    ? Infinity
    : Math.max(SAMPLE_ROWS / classCount, MIN_ROWS_PER_CLASS);
  const random = seededRandom(0, "label sample");
  const rows = context.rows.filter((row) => random() * totals[labels[row]] < limit);
  const data = probeData(context, features, rows);
  const counts = classCounts(data.labels, classCount);
  return {
    ...data,
    rows,
    counts,
    naturalWeights: Float64Array.from(counts, (count, k) => totals[k] / count || 1),
    balancedWeights: Float64Array.from(counts, (count) => 1 / Math.max(count, SMALL_CLASS)),
  };
}

/** The weighted error as a share of that of always predicting one class: 0 is perfect, and 1 useless. */
export function relativeError(
  { labels, counts }: LabelSample,
  predicted: Numbers,
  weights: Float64Array,
): number {
  let error = 0;
  for (let row = 0; row < labels.length; row++) {
    if (predicted[row] !== labels[row]) error += weights[labels[row]];
  }
  const masses = counts.map((count, k) => count * weights[k]);
  return error / (masses.reduce((total, mass) => total + mass) - Math.max(...masses));
}

/** Whether so much information about the labels, in nats, is more than the best of the columns would have by chance. */
export function isBeyondChance({ variables }: LabelSample, information: number): boolean {
  return information >= SURPRISE + Math.log(variables.length);
}

/** What it takes to write down which rows have which of these counts' values, in nats. */
export function codeLength(counts: readonly number[]): number {
  const rows = counts.reduce((total, count) => total + count);
  return counts.reduce((total, count) => total + (count && count * Math.log(rows / count)), 0);
}
