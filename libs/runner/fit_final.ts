import type { Call, Pipeline } from "@perspec/compiler";
import type { FitHistory, RunRecord, Warning } from "@perspec/plugin";
import { rowRange } from "@perspec/table";
import { type Bench, type Crew, fitPipeline } from "./fit_pipeline.ts";
import { lineageOf } from "./lineage.ts";
import type { FittedCall, TrainedModel } from "./trained_model.ts";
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
  const needed = lineageOf(pipeline, plan.label.column, registry);

  function keep(kind: "stage" | "model", { name, options }: Call, state: unknown): FittedCall {
    return { name, options, state, plugin: registry.originOf(kind, name) };
  }

  const model: TrainedModel = {
    name: plan.name,
    inputs: plan.schema
      .filter(({ name }) => needed.columns.has(name))
      .map(({ name, type, width, missingMarkers }) => ({
        name,
        type,
        width,
        missingMarkers,
        texts: knownTexts(table.column(name)),
      })),
    label: plan.label,
    stages: fitted.stages.steps
      .filter(({ planned }) => needed.stages.has(planned))
      .map(({ planned, state }) => keep("stage", planned, state)),
    features: pipeline.features,
    model: keep("model", pipeline.model, fitted.state),
  };
  const { history, warnings, trainCounts, stages: { skipped } } = fitted;
  return {
    model,
    rows: trainCounts.reduce((sum, count) => sum + count),
    skipped,
    history,
    warnings,
  };
}
