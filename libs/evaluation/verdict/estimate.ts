import type { RunRecord } from "@perspec/plugin";
import type { Figure, Interval, Summary } from "../result.ts";
import { figureOf } from "./figures.ts";
import type { Student } from "./student.ts";

/** What the runs say of a figure's mean. */
export interface Estimate extends Summary {
  /** Two-sided, against a true mean of zero. */
  readonly p: Figure;
}

/** The mean and sample standard deviation of the values that are defined. */
export function spreadOf(all: readonly number[]): Pick<Summary, "mean" | "sd"> {
  const values = all.filter(Number.isFinite);
  // Measured from the first value, so that equal values have exactly that mean and no spread.
  const mean = values[0] + values.reduce((sum, x) => sum + (x - values[0]), 0) / values.length;
  const squares = values.reduce((sum, x) => sum + (x - mean) ** 2, 0);
  const sd = values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : NaN;
  return { mean: figureOf(mean), sd: figureOf(sd) };
}

/**
 * Estimates a mean from one value a run. Runs share training rows, so they are not independent:
 * Nadeau and Bengio (2003) take the variance of the mean as s² (1/n + test rows / training rows).
 */
export function estimate(
  values: readonly number[],
  runs: readonly Pick<RunRecord, "trainRows" | "testRows">[],
  student: Student | undefined,
): Estimate {
  const used = runs.filter((_, i) => Number.isFinite(values[i]));
  const leftOut = used.length < runs.length ? { undefinedRuns: runs.length - used.length } : {};
  const { mean, sd } = spreadOf(values);
  if (mean === null || sd === null || !student) {
    return { mean, sd, ci95: null, p: null, ...leftOut };
  }
  const overlap = used.reduce((sum, run) => sum + run.testRows, 0) /
    used.reduce((sum, run) => sum + run.trainRows, 0);
  const error = sd * Math.sqrt(1 / used.length + overlap);
  const reach = error * student.reach(used.length - 1);
  const p = mean === 0 ? 1 : student.twoSidedP(mean / error, used.length - 1);
  return { mean, sd, ci95: [mean - reach, mean + reach], p, ...leftOut };
}

/** An estimate without its test, and with its interval cut to the values that are possible. */
export function summaryOf({ p: _, ...summary }: Estimate, range?: Interval): Summary {
  if (!summary.ci95 || !range) return summary;
  const [low, high] = summary.ci95;
  return { ...summary, ci95: [Math.max(low, range[0]), Math.min(high, range[1])] };
}
