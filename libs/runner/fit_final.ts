import type { Pipeline } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import type { FitHistory, RunRecord } from "@perspec/plugin";
import { knownTexts, type TrainedModel } from "@perspec/runtime";
import { rowRange } from "@perspec/table";
import { assembleModel } from "./assemble_model.ts";
import { fitPipeline, type JobContext, type PoolHandle } from "./fit_pipeline.ts";

/** A model fitted on all rows, and how that went. */
export interface Training {
  readonly model: TrainedModel;
  readonly rows: number;
  readonly skipped: RunRecord["skipped"];
  readonly history: FitHistory;
  readonly warnings: readonly Warning[];
}

/** Fits a pipeline on all rows, in file order, and keeps what scoring needs of it. */
export function fitFinal(bench: JobContext, pipeline: Pipeline, pool: PoolHandle): Training {
  const { workload: { plan, table, dataRows }, registry } = bench;
  const fitted = fitPipeline(bench, pipeline, { train: [rowRange(0, dataRows)] }, pool);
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
