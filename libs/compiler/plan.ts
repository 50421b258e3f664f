import type { Location, OptionPath, Warning } from "@perspec/diagnostics";
import type { DataSource, PlannedLabel } from "@perspec/plugin";
import type { Schema } from "@perspec/table";

/** A plugin by name, with its options checked, defaults filled in and selectors expanded. */
export interface Call {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** Where the experiment says this, such as `["stages", 2, "oneHot"]`; options lie below it. */
  readonly at: OptionPath;
}

export interface PlannedStage extends Call {
  /** Undefined for a stage that learns nothing. */
  readonly fitOn?: "train" | "all";
  /** The columns that its options name. It sees the label only if that is among them. */
  readonly reads: readonly string[];
  /** The columns that it makes or replaces, each with `from` filled in. */
  readonly makes: Schema;
  /** The columns that it removes. */
  readonly removes: readonly string[];
  /** The columns that a selector such as `numeric` left out, the label aside. */
  readonly leftOut: readonly string[];
}

/** One entry of `model`, `models` or `sweep`: everything from raw rows to probabilities. */
export interface Pipeline {
  /** Its name in the result. */
  readonly name: string;
  readonly stages: readonly PlannedStage[];
  /** The vector column that the model reads. */
  readonly features: string;
  readonly model: Call;
  /** As fitted on all rows, with `null` for a size that only fitting shows. */
  readonly layers?: readonly (number | null)[];
  /** What the model says of itself, a short line each. */
  readonly summary?: readonly string[];
  /** Roughly how many multiply-adds one fit takes, where the model says. */
  readonly work?: number;
}

export type { PlannedLabel };

export interface PlannedLoop extends Call {
  readonly runs: number;
  /** Its path is resolved, as that of `Plan.data` is. */
  readonly testData?: DataSource;
  readonly scoresTrainingRows: boolean;
}

/** A checked experiment, as plain JSON data. YAML and TypeScript that say the same give the same plan. */
export interface Plan {
  readonly name: string;
  /** Its path is resolved against the experiment file's folder. Undefined for rows from memory. */
  readonly data?: DataSource;
  /** The data's columns as read. */
  readonly schema: Schema;
  readonly label: PlannedLabel;
  readonly pipelines: readonly Pipeline[];
  /** Whether the pipelines come from a `sweep`. */
  readonly swept: boolean;
  readonly loop: PlannedLoop;
  /** The first one leads the verdict. */
  readonly metrics: readonly Call[];
  /** Permutation importance, where it was asked for: how often each column is shuffled. */
  readonly importance?: { readonly shuffles: number };
  /** Free of paths and positions, because they go into the result. */
  readonly warnings: readonly Warning[];
}

/** Finds a spot of the experiment in its file; undefined where there is no file. */
export type Locate = (path: OptionPath) => Location | undefined;
