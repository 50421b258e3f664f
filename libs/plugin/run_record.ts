import type { Warning } from "@perspec/diagnostics";
import type { FitHistory } from "./model.ts";

/** What an engine measured in one run of one model. Results are made from these alone. */
export interface RunRecord extends FitHistory {
  readonly seed?: number;
  readonly fold?: number;
  /** The rows that reached the model. */
  readonly trainRows: number;
  readonly testRows: number;
  /** The rows that each stage left out, for the stages that left out any. */
  readonly skipped: readonly { readonly stage: string; readonly rows: number }[];
  /** Training rows by class. */
  readonly trainCounts: readonly number[];
  /** `confusion[actual][predicted]` counts test rows. */
  readonly confusion: readonly (readonly number[])[];
  /** By metric; NaN where it is undefined. */
  readonly metrics: Readonly<Record<string, number>>;
  /** The same metrics on the training rows, where `scoreTraining` asks for them. */
  readonly trainingMetrics?: Readonly<Record<string, number>>;
  /** What `tune` chose, by path. */
  readonly tuned?: Readonly<Record<string, unknown>>;
  /** The `threshold` that was used, fixed or chosen. */
  readonly threshold?: number;
  /** The same metrics for always answering with the training rows' class shares. */
  readonly baseline: Readonly<Record<string, number>>;
  /** How much worse the first metric gets when a column of the test rows is shuffled. */
  readonly importance?: readonly { readonly column: string; readonly loss: number }[];
  /** From the model's fit. */
  readonly warnings: readonly Warning[];
}
