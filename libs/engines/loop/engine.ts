import type { Candidate, Plan } from "@perspec/compiler";
import type { Note, Warning } from "@perspec/diagnostics";
import type { Spec } from "@perspec/dsl";
import type { Host, LoadedExperiment } from "@perspec/loader";
import type { CurveCounts } from "@perspec/metrics";
import type { Description, FitHistory, RunRecord } from "@perspec/plugin";
import type { TrainedModel } from "@perspec/runtime";
import type { Cell } from "@perspec/table";
import type { Timings } from "./timings.ts";

/** What is known once an experiment has passed its checks, before any training. */
export interface PlanSummary {
  readonly plan: Plan;
  /** After `prepare`. */
  readonly rows: number;
  /** The first rows after `prepare`, in the order of `plan.preparedSchema`. */
  readonly head: readonly (readonly Cell[])[];
  /** What was detected or skipped in reading and preparing. */
  readonly notes: readonly Note[];
  /** The plan's warnings, with their locations. */
  readonly warnings: readonly Warning[];
}

/** How far the work is. A fit is one model in one run. */
export interface Progress {
  /** From 0 to 1, with the fits under way counted in part. */
  readonly share: number;
  readonly fitsDone: number;
  readonly fits: number;
}

export interface Hooks {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onPlan?: (summary: PlanSummary) => void;
  readonly onNote?: (note: Note) => void;
}

export interface RunRequest extends Hooks {
  /** A folder in which to keep finished runs, so that the same request can resume. */
  readonly checkpointFolder?: string;
  /** Whether `PipelineMeasurements.model` will be called. */
  readonly keepsModels?: boolean;
  /** Whether `PipelineMeasurements.curveCounts` are wanted. */
  readonly countsCurves?: boolean;
  /** Whether `Measurements.predictions` is to have every run's test rows, not only the first's. */
  readonly allPredictions?: boolean;
  /** The columns to copy to `Measurements.predictions`, as they were written. */
  readonly keep?: readonly string[];
}

/** One test row, to show a person what the model was given and what it predicted. */
export interface Sample {
  readonly row: number;
  readonly label: number;
  readonly predicted: number;
  readonly probabilities: readonly number[];
  readonly width: number;
  /** The features that are not zero, as index and value. */
  readonly entries: readonly (readonly [number, number])[];
}

/** What one pipeline did. All but `runs` and `curveCounts` is about the first run. */
export interface PipelineMeasurements {
  readonly runs: readonly RunRecord[];
  /** The test rows of all runs, where the request asked to count them. */
  readonly curveCounts?: CurveCounts;
  readonly samples: readonly Sample[];
  /** What the fitted model says of itself. */
  readonly descriptions?: readonly Description[];
  /** The very model that was scored, where the request asked to keep it. */
  model?(): TrainedModel;
}

/** What an engine measured. */
export interface Measurements {
  readonly plan: Plan;
  readonly rows: number;
  /** In the order of `plan.pipelines`. */
  readonly pipelines: readonly PipelineMeasurements[];
  /** Found during or after the runs, such as leaks. */
  readonly warnings?: readonly Warning[];
  /** The codes of the checks that this engine did not make. */
  readonly skippedChecks?: readonly string[];
  readonly timings?: Timings;
  /** The text of `predictions.csv`, piece by piece; absent where the rows stay on a cluster. */
  predictions?(): Iterable<string>;
}

/** A model fitted on all rows, and how that went. */
export interface Training {
  readonly model: TrainedModel;
  readonly rows: number;
  readonly skipped: RunRecord["skipped"];
  readonly history: FitHistory;
  /** What `tune` chose, by path. */
  readonly tuned?: Candidate["values"];
  readonly warnings: readonly Warning[];
  readonly notes?: readonly Note[];
}

/** Why an engine opens the data. A final fit has no use for the evaluation loop. */
export type Purpose = "runs" | "final fit";

/** Something that can check an experiment against its data and carry it out. */
export interface Engine {
  /** For the report. */
  readonly name: string;
  /** Throws at what this engine cannot run, before any of the experiment's plugins is loaded. */
  checkSpec?(spec: Spec): void;
  /**
   * Starts threads that open the native kernel and then give up the right to load native code. The
   * command awaits this before it runs any of the user's code.
   */
  startSealedWorkers?(host: Host): Promise<void>;
  run(experiment: LoadedExperiment, request: RunRequest): Promise<Measurements>;
  /** `choose` picks the pipeline, by its index, once the plan is known. */
  train(
    experiment: LoadedExperiment,
    choose: (plan: Plan) => number,
    hooks: Hooks,
  ): Promise<Training>;
}
