import type { ModelCheckContext } from "@perspec/plugin";
import type { Field, Schema } from "@perspec/table";
import type { Pipeline, Plan, PlannedLabel, PlannedStage } from "./plan.ts";
import type { DataProfile } from "./profile.ts";

type Awaitable<T> = T | Promise<T>;

/**
 * Fits the stages on the first run's training rows and describes the features that come out. A
 * width that was learned from all rows can be too large, where a category never reaches the stage.
 */
export type Measure = (
  pipeline: Pick<Pipeline, "stages" | "features">,
  plan: Pick<Plan, "label" | "loop" | "sparkVersion">,
) => Awaitable<Field | undefined>;

/** What the compiler asks of an engine, because it takes rows or files to answer. */
export interface EngineHooks {
  /**
   * Runs `prepare`, once its stages are checked, and profiles the result. `columns` are those that
   * they declare, in order. The `option` of an error that it throws is a path from the root.
   */
  prepare?(stages: readonly PlannedStage[], columns: Schema): Awaitable<DataProfile>;
  readonly measure?: Measure;
  /** Whether these stages, of which the last rewrites the label, keep its classes apart. */
  keepsClasses?(stages: readonly PlannedStage[], label: PlannedLabel): Awaitable<boolean>;
  readonly savedModel?: ModelCheckContext["savedModel"];
}
