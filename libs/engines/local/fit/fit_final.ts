import type { Pipeline } from "@perspec/compiler";
import type { Training } from "@perspec/loop";
import { rowRange } from "@perspec/table";
import { fitTuned } from "../tuning/fit_tuned.ts";
import type { JobContext, PoolHandle } from "./fit_pipeline.ts";
import { type FittedState, fittedStateOf } from "./fitted_state.ts";
import { notesAmong, warningsOf } from "./run_notices.ts";

export type FinalFit = Omit<Training, "model"> & { readonly fitted: FittedState };

/** Tunes and fits a pipeline on all rows, in file order. */
export async function fitFinal(
  context: JobContext,
  pipeline: Pipeline,
  pool: PoolHandle,
): Promise<FinalFit> {
  const fitted = await fitTuned(context, pipeline, {
    train: [rowRange(0, context.workload.dataRows)],
  }, pool);
  const { history, tuned, stages, training } = fitted;
  return {
    fitted: fittedStateOf(fitted),
    rows: training.table.rows,
    skipped: stages.skipped(training),
    history,
    tuned,
    warnings: warningsOf(fitted),
    notes: notesAmong(training.notices),
  };
}
