/**
 * `perspec/runtime`: loads a saved model of built-in parts and predicts from raw rows, in a browser,
 * a worker or an edge function. It needs no threads, WebAssembly or `eval`.
 *
 * @module
 */
import { predictors as ensembles } from "@perspec/ensemble/predict";
import { stages as expressionStages } from "@perspec/expressions";
import { stages } from "@perspec/features";
import { predictors as linearModels } from "@perspec/linear/predict";
import { predictors as networks } from "@perspec/neural/predict";
import {
  builtInPredictor,
  decodeModel,
  type LoadedModel,
  modelContent,
  type ModelSource,
  toLoadedModel,
} from "@perspec/runtime";
import { stages as textStages } from "@perspec/text";
import { predictors as treeModels } from "@perspec/trees/predict";

export { type Problem, UserError, type Warning } from "@perspec/diagnostics";
export type { Label } from "@perspec/plugin";
export type { LoadedModel, ModelSource, Prediction, Row } from "@perspec/runtime";

const BUILT_INS = {
  stage: [...stages, ...expressionStages, ...textStages],
  model: [...networks, ...linearModels, ...treeModels, ...ensembles],
};

/**
 * Opens a model file from its URL, a `Response` or `Blob`, its bytes, its text or its parsed JSON.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadModel } from "perspec/runtime";
 *
 * const file = await Deno.readFile("apps/cli/tests/testdata/format-1/mlp.model.json");
 * const model = await loadModel(file);
 * const { label } = model.predict({ age: 40, income: 3, port: "S", town: "León", member: true });
 * assert.ok(model.classes.includes(label));
 * ```
 */
export async function loadModel(source: ModelSource): Promise<LoadedModel> {
  const { content, url } = await modelContent(source);
  return toLoadedModel(await builtInPredictor(decodeModel(content, url), BUILT_INS));
}
