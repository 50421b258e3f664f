import type { Resampling, RunRecord } from "@perspec/plugin";
import { sum } from "./counts.ts";
import { toFigure } from "./figures.ts";
import type { Figure, Interval, Summary } from "./result.ts";
import type { TDistribution } from "./t_distribution.ts";

/** A figure over the runs. */
export interface Series {
  /** One for each run or, where it is pooled, a jackknife pseudo-value for each block of runs. */
  readonly values: readonly number[];
  /** The figure of all runs' test rows together, where that takes the place of the mean. */
  readonly pooled?: number;
  /** Whether these are the differences between two figures on the same test rows. */
  readonly isPaired?: boolean;
}

/** What intervals and tests need. It is absent for one run, or if the loop declares no `resampling`. */
export interface Inference {
  readonly student: TDistribution;
  readonly resampling: Resampling;
}

/** A figure's mean, with its uncertainty. */
export interface Estimate extends Summary {
  /** Two-sided, against a true mean of zero. */
  readonly p: Figure;
}

type RunSize = Pick<RunRecord, "trainCounts" | "testRows" | "groups">;

/** The mean and sample standard deviation of the values that are defined. */
export function meanAndSd(all: readonly number[]): Pick<Summary, "mean" | "sd"> {
  const values = all.filter(Number.isFinite);
  // Measured from the first value, so that equal values have exactly that mean and no spread.
  const mean = values[0] + values.reduce((total, x) => total + (x - values[0]), 0) / values.length;
  const squares = values.reduce((total, x) => total + (x - mean) ** 2, 0);
  const sd = values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : NaN;
  return { mean: toFigure(mean), sd: toFigure(sd) };
}

/**
 * The effective sample size of a sequence, from its lag-1 autocorrelation with Kendall's correction
 * for short sequences.
 */
function effectiveSampleSize(all: readonly number[]): number {
  const values = all.filter(Number.isFinite);
  const n = values.length;
  const mean = sum(values) / n;
  const centred = values.map((value) => value - mean);
  const observed = sum(centred.slice(1).map((x, i) => x * centred[i])) /
    sum(centred.map((x) => x * x));
  const correlation = Math.max(observed + (1 + 3 * observed) / n || 0, 0);
  return Math.max(n * (1 - correlation) / (1 + correlation), 2);
}

/**
 * Estimates a mean over runs. Runs share training rows, so they are not independent: Nadeau and
 * Bengio (2003) take the variance of the mean as s² (1/n + test rows / training rows). The copies
 * that resampling makes do not count as training rows.
 */
export function estimate(
  { values, pooled, isPaired }: Series,
  runs: readonly RunSize[],
  inference: Inference | undefined,
): Estimate {
  const isPooled = pooled !== undefined;
  const used = isPooled ? runs : runs.filter((_, i) => Number.isFinite(values[i]));
  const spread = meanAndSd(values);
  const summary = isPooled ? { mean: toFigure(pooled), sd: null, pooled: true as const } : spread;
  const leftOut = used.length < runs.length && { undefinedRuns: runs.length - used.length };
  const { mean } = summary;
  if (mean === null || spread.sd === null || !inference) {
    return { ...summary, ci95: null, p: null, ...leftOut };
  }
  const count = isPooled ? values.length : used.length;
  const independent = inference.resampling === "sequential" ? effectiveSampleSize(values) : count;
  const overlap = sum(used.map((run) => run.testRows)) /
    sum(used.flatMap((run) => run.trainCounts));
  const error = spread.sd * Math.sqrt(1 / independent + overlap * (used.length / count));
  // Slow drift mostly cancels in a paired difference, so that keeps its degrees of freedom. Repeats
  // cannot give more of them than there are groups to draw.
  const degrees = Math.min(isPaired ? count : independent, runs[0].groups ?? Infinity) - 1;
  const margin = error * inference.student.criticalValue(degrees);
  const p = mean === 0 ? 1 : inference.student.twoSidedP(mean / error, degrees);
  return { ...summary, ci95: [mean - margin, mean + margin], p, ...leftOut };
}

/** An estimate without its test, and with its interval clipped to the range of the metric. */
export function toSummary({ p: _, ...summary }: Estimate, range?: Interval): Summary {
  if (!summary.ci95 || !range) return summary;
  const [low, high] = summary.ci95;
  return { ...summary, ci95: [Math.max(low, range[0]), Math.min(high, range[1])] };
}
