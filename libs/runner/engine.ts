import type { Plan } from "@perspec/compiler";
import type { Location, Warning } from "@perspec/diagnostics";
import type { Spec } from "@perspec/dsl";
import type { LoadedExperiment } from "@perspec/loader";
import type { Curves } from "@perspec/metrics";
import type { Description, RunRecord } from "@perspec/plugin";
import type { Cell } from "@perspec/table";
import type { Sample } from "./answers.ts";
import type { Progress } from "./execute.ts";
import type { Training } from "./fit_final.ts";

/** What is known once an experiment has passed its checks, before any training. */
export interface PlanSummary {
  readonly plan: Plan;
  readonly rows: number;
  /** The data's first rows, in the order of `plan.schema`. */
  readonly head: readonly (readonly Cell[])[];
  /** What was guessed or skipped in reading. */
  readonly notes: readonly string[];
  /** The plan's warnings, with their places, and any about a test file. */
  readonly warnings: readonly (Warning & { readonly location?: Location })[];
}

export interface Hooks {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onPlan?: (summary: PlanSummary) => void;
}

/** What one pipeline did. All but `runs` is about the first run's test rows. */
export interface PipelineTrial {
  readonly runs: readonly RunRecord[];
  readonly samples: readonly Sample[];
  curves(): Curves;
  /** What the model fitted in that run says of itself. */
  readonly descriptions?: readonly Description[];
}

/** What an engine measured. */
export interface Trial {
  readonly plan: Plan;
  readonly rows: number;
  /** In the order of `plan.pipelines`. */
  readonly pipelines: readonly PipelineTrial[];
  /** The text of `predictions.csv`, piece by piece; absent where the rows stay on a cluster. */
  predictions?(): Iterable<string>;
}

/** Something that can check an experiment against its data and carry it out. */
export interface Engine {
  /** For the report. */
  readonly name: string;
  /** Throws at what this engine cannot run, before any of the experiment's plugins is loaded. */
  checkSpec?(spec: Spec): void;
  run(experiment: LoadedExperiment, hooks: Hooks): Promise<Trial>;
  /** `choose` picks the pipeline, by its index, once the plan is known. */
  train(
    experiment: LoadedExperiment,
    choose: (plan: Plan) => number,
    hooks: Hooks,
  ): Promise<Training>;
}
