import type { Pipeline } from "@perspec/compiler";
import { Notices } from "@perspec/diagnostics";
import type { Frame, RunContext } from "./backend.ts";
import type { Training } from "./engine.ts";
import { fitTuned, type TunedPipeline } from "./fit_tuned.ts";

/** How the fit of a model that is to be saved went. */
export type TrainingSummary = Omit<Training, "model">;

/** Tunes and fits a pipeline on all of the data, in file order. */
export async function fitFinal<F extends Frame>(
  context: RunContext<F>,
  pipeline: Pipeline,
): Promise<{ readonly fitted: TunedPipeline<F>; readonly summary: TrainingSummary }> {
  const fitted = await fitTuned(context, pipeline, { train: context.backend.dataRows() });
  const { stages, stages: { training }, model, tuned, warnings } = fitted;
  const summary = {
    rows: training.frame.rows,
    skipped: stages.skipped(training),
    history: model.history,
    tuned,
    warnings,
    notes: new Notices().add(...training.notices).notes,
  };
  return { fitted, summary };
}
