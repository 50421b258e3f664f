import type { Pipeline } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import type { CallSetting, FittedModel } from "@perspec/loop/runs";
import { modelFitContext, modelLookup, type Registry, withPluginContext } from "@perspec/plugin";
import { readFeatures } from "@perspec/runtime/features";
import { predictRows } from "@perspec/runtime/predict-rows";
import { partitionSizes } from "../rows.ts";
import type { LocalFrame } from "./frame.ts";
import { type LabelledData, rowClasses } from "./labels.ts";

/** Calls a model's `fit` as the contract says. */
export function fitModel(
  data: LabelledData,
  registry: Registry,
  pipeline: Pipeline,
  { training, validation }: { readonly training: LocalFrame; readonly validation?: LocalFrame },
  { title, ...given }: CallSetting & Parameters<typeof modelFitContext>[0],
): FittedModel<LocalFrame> {
  const { label: { classes, positive }, sparkVersion } = data.plan;
  const examples = ({ table }: LocalFrame) => ({
    labels: rowClasses(data, table),
    features: readFeatures(table, pipeline.features),
  });
  const trainingSet = {
    classes,
    positive,
    ...examples(training),
    rowIds: training.rowIds,
    partitions: partitionSizes(training.partitions, training.rowIds),
    validation: validation && examples(validation),
  };

  const model = registry.get("model", pipeline.model.name);
  const guard = <T>(work: () => T): T =>
    withPluginContext({ ...pipeline.model, kind: "model" }, title, work);
  const lookup = modelLookup(registry);
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const context = modelFitContext({ ...given, ...lookup, sparkVersion, warn });
  const { state, layers, lossHistory, validationLossHistory, stop } = guard(() => {
    const fitted = model.fit(trainingSet, pipeline.model.options, context);
    if (typeof fitted === "object" && "state" in fitted) return fitted;
    throw new TypeError("fit must return { state }, and not by way of a promise");
  });
  return {
    history: { layers, lossHistory, validationLossHistory, stop },
    warnings,
    state: () => state,
    predict(frame) {
      const { labels, features } = examples(frame);
      const output = guard(() => predictRows(model, state, features, classes.length, lookup));
      return { frame, fetch: () => ({ ...output, labels }) };
    },
  };
}
