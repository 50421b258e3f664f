import type { Pipeline } from "@perspec/compiler";
import type { FitHistory, RunRecord, Warning } from "@perspec/plugin";
import { rowRange } from "@perspec/table";
import { assembleModel } from "./assemble_model.ts";
import { type Bench, type Crew, fitPipeline } from "./fit_pipeline.ts";
import type { TrainedModel } from "./trained_model.ts";
import { knownTexts } from "./unseen_texts.ts";

/** A model fitted on all rows, and how that went. */
export interface Training {
  readonly model: TrainedModel;
  readonly rows: number;
  readonly skipped: RunRecord["skipped"];
  readonly history: FitHistory;
  readonly warnings: readonly Warning[];
}

/** Fits a pipeline on all rows, in file order, and keeps what scoring needs of it. */
export function fitFinal(bench: Bench, pipeline: Pipeline, crew: Crew): Training {
  const { workload: { plan, table, dataRows }, registry } = bench;
  const fitted = fitPipeline(bench, pipeline, { train: [rowRange(0, dataRows)] }, crew);
  const model = assembleModel(plan, pipeline, registry, {
    stageStates: fitted.stages.steps.map(({ state }) => state),
    modelState: fitted.state,
    textsOf: (name) => knownTexts(table.column(name)),
  });
  const { history, warnings, trainCounts, stages: { skipped } } = fitted;
  return {
    model,
    rows: trainCounts.reduce((sum, count) => sum + count),
    skipped,
    history,
    warnings,
  };
}
