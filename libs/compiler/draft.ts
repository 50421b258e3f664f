import type { OptionPath, Problem } from "@perspec/diagnostics";
import type { Spec } from "@perspec/dsl";
import type { DataSource, Label, Model, Stage } from "@perspec/plugin";
import type { LocatedWarning } from "./diagnostics.ts";
import type { Call, Locate, Plan, PlannedLoop } from "./plan.ts";

/** A call as far as it could be read. Its selectors are not expanded yet. */
export interface DraftCall<P = unknown> extends Call {
  /** For a misspelt name, the plugin that was most likely meant; undefined if there is none. */
  readonly plugin?: P;
  /** The options that were refused. `options` is without them. */
  readonly refused: readonly string[];
  /** Every text among its options as written, the refused ones too: any may name a column. */
  readonly texts: readonly string[];
  /** Whether `options` passed the plugin's schema, so that the plugin may be given them. */
  readonly usable: boolean;
}

/** A call of which nothing could be read. */
export function unreadCall<P>(name: string, at: OptionPath): DraftCall<P> {
  return { name, at, options: {}, refused: [], texts: [], usable: false };
}

export interface DraftPipeline {
  readonly name: string;
  /** Pipelines that have the same stages share this array. */
  readonly stages: readonly DraftCall<Stage>[];
  readonly model: DraftCall<Model>;
  /** The experiment with this pipeline's values from `sweep` in place. */
  readonly spec: Spec;
}

/** An experiment checked as far as it can be without its data. What was refused is left out. */
export interface Draft extends Pick<Plan, "name" | "swept" | "metrics" | "importance"> {
  readonly spec: Spec;
  readonly locate: Locate;
  /** In file order. `compile` throws them, together with those that it finds. */
  readonly problems: readonly Problem[];
  readonly warnings: readonly LocatedWarning[];
  /** Its path is resolved against the experiment file's folder. */
  readonly data?: DataSource;
  /** In place of `data`: rows from memory. */
  readonly rows?: readonly Readonly<Record<string, unknown>>[];
  readonly labelColumn: string;
  readonly label?: { readonly column: string; readonly positive?: Label };
  readonly pipelines: readonly DraftPipeline[];
  readonly loop?: PlannedLoop;
}
