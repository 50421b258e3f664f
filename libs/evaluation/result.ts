import type { Warning } from "@perspec/diagnostics";
import type { FitHistory, Label } from "@perspec/plugin";

/** A figure, or `null` where it is undefined. */
export type Figure = number | null;

export type Interval = readonly [low: number, high: number];

/** One figure over the runs. With one run, `sd` and `ci95` are null. */
export interface Summary {
  /** Null if the figure is undefined in every run. */
  readonly mean: Figure;
  readonly sd: Figure;
  /** The 95% interval of the mean, widened for training sets that overlap. */
  readonly ci95: Interval | null;
  /** Present where the figure is undefined in some runs: how many the mean leaves out. */
  readonly undefinedRuns?: number;
}

/** One run of one model. */
export interface RunResult extends FitHistory {
  /** The seed that split the rows; null for a loop that draws nothing. */
  readonly seed: number | null;
  /** Which fold was held out, from 0. */
  readonly fold?: number;
  readonly trainRows: number;
  readonly testRows: number;
  readonly metrics: Readonly<Record<string, Figure>>;
  /** The rows that each stage left out; absent if none did. */
  readonly skipped?: readonly { readonly stage: string; readonly rows: number }[];
}

/** How one class fared, over the test rows of all runs together. */
export interface ClassResult {
  readonly class: Label;
  /** How many test rows belong to it. */
  readonly support: number;
  /** Null if it was never predicted. */
  readonly precision: Figure;
  /** Null if no test row belongs to it. */
  readonly recall: Figure;
  readonly f1: Figure;
}

/** How much worse the first metric gets when a column is shuffled: over the runs. */
export interface Importance {
  readonly column: string;
  readonly mean: Figure;
  readonly sd: Figure;
}

/** A paired, corrected t-test on the first metric. */
export interface Comparison {
  readonly model: string;
  readonly against: string;
  readonly metric: string;
  /** The mean of `model`'s figure less that of `against`. */
  readonly difference: Figure;
  readonly ci95: Interval | null;
  /** Two-sided; null with fewer than two runs. */
  readonly p: Figure;
  /** How `model` fares: `unclear` if chance could explain it, `untested` where there is no `p`. */
  readonly outcome: "better" | "worse" | "unclear" | "untested";
  /** The same in plain words. */
  readonly sentence: string;
}

export interface ModelResult {
  readonly name: string;
  readonly runs: readonly RunResult[];
  /** By metric. */
  readonly summary: Readonly<Record<string, Summary>>;
  readonly versusBaseline: Comparison;
  /** `confusion[actual][predicted]` counts the test rows of all runs together. */
  readonly confusion: readonly (readonly number[])[];
  readonly perClass: readonly ClassResult[];
  /** The most important column first; present where it was asked for. */
  readonly importance?: readonly Importance[];
}

/** Always answering with the training rows' commonest class, on the best model's rows. */
export interface BaselineResult {
  readonly name: "majority";
  readonly runs: readonly Pick<RunResult, "metrics">[];
  readonly summary: Readonly<Record<string, Summary>>;
}

/** What an experiment found, as plain JSON data. It holds no times, paths or machine facts. */
export interface Result {
  readonly format: 1;
  readonly name: string;
  readonly rows: number;
  readonly classes: readonly Label[];
  /** The class that counts as positive; present where there are two. */
  readonly positive?: Label;
  /** The first one leads the verdict and the comparisons. */
  readonly metrics: readonly { readonly name: string; readonly better: "higher" | "lower" }[];
  /** One sentence: the best score, its interval, and whether it beats the baseline. */
  readonly verdict: string;
  /** The name of the model with the best mean. */
  readonly best: string;
  /** In the experiment's order. */
  readonly models: readonly ModelResult[];
  readonly baseline: BaselineResult;
  /** Between models, the one with the better mean first. Empty for a single model. */
  readonly comparisons: readonly Comparison[];
  readonly warnings: readonly Warning[];
}
