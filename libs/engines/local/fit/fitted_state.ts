import type { Pipeline } from "@perspec/compiler";
import { spreadSample } from "@perspec/loop";
import type { TunedPipeline } from "../tuning/fit_tuned.ts";

/** How many training rows a saved model is tried on, before it is written. */
const REPLAY_ROWS = 1000;

/** What a fit learned, as it crosses from a worker. */
export interface FittedState {
  /** The candidate that was fitted. */
  readonly pipeline: Pipeline;
  /** One for each of its stages, in order. */
  readonly stageStates: readonly unknown[];
  readonly modelState: unknown;
  readonly threshold?: number;
  /** The positions in the workload of some rows that reached the model. */
  readonly sampleRows: Uint32Array;
}

export function fittedStateOf(
  { pipeline, stages, state, threshold, training }: TunedPipeline,
): FittedState {
  return {
    pipeline,
    stageStates: stages.steps.map((step) => step.state),
    modelState: state,
    threshold,
    sampleRows: spreadSample(training.table.rowIds, REPLAY_ROWS),
  };
}
