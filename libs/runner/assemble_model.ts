import type { Call, Pipeline, Plan } from "@perspec/compiler";
import type { Registry } from "@perspec/plugin";
import type { FittedCall, ModelInput, TrainedModel } from "@perspec/runtime";
import { lineageOf } from "./lineage.ts";

/** What an engine learned from all rows. */
interface Learned {
  /** One for each stage of the pipeline, in order. */
  readonly stageStates: readonly unknown[];
  readonly modelState: unknown;
  readonly textsOf: (column: string) => ModelInput["texts"];
}

/** A fitted pipeline as a model that scores raw rows, without what its features do not need. */
export function assembleModel(
  plan: Plan,
  pipeline: Pipeline,
  registry: Registry,
  { stageStates, modelState, textsOf }: Learned,
): TrainedModel {
  const needed = lineageOf(pipeline, plan.label.column, registry);

  function keep(kind: "stage" | "model", { name, options }: Call, state: unknown): FittedCall {
    return { name, options, state, plugin: registry.originOf(kind, name) };
  }

  return {
    name: plan.name,
    inputs: plan.schema
      .filter(({ name }) => needed.columns.has(name))
      .map(({ name, type, width, missingMarkers }) => ({
        name,
        type,
        width,
        missingMarkers,
        texts: textsOf(name),
      })),
    label: plan.label,
    stages: pipeline.stages.flatMap((stage, i) =>
      needed.stages.has(stage) ? [keep("stage", stage, stageStates[i])] : []
    ),
    features: pipeline.features,
    model: keep("model", pipeline.model, modelState),
  };
}
