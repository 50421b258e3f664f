import { readFile } from "node:fs/promises";
// @ts-types="@types/ndarray"
import type { NdArray } from "ndarray";
import { describeSystemError, UserError } from "@perspec/diagnostics";
import { writeAtomically } from "@perspec/io";
import type { Plugin, Registry } from "@perspec/plugin";
import {
  decodeModel,
  encodeModel,
  type LoadedModel,
  Predictor,
  toLoadedModel,
  type TrainedModel,
} from "@perspec/runtime";
import { builtInRegistry } from "./host.ts";

export type { Prediction } from "@perspec/runtime";

/** Fitted stages and a fitted model, which score raw rows. */
export interface SavedModel extends LoadedModel {
  /** The model's weights by name, as `ndarray` views to read. Empty for a model that has none. */
  readonly weights: Readonly<Record<string, NdArray>>;
  /** Writes the model file. A failure leaves an earlier file whole. */
  save(path: string): Promise<void>;
}

/** Wraps a trained model in the public interface, which can also save it. */
export async function toSavedModel(trained: TrainedModel, registry: Registry): Promise<SavedModel> {
  const predictor = await Predictor.load(trained, registry);
  return {
    ...toLoadedModel(predictor),
    weights: predictor.bound.model.weights?.(trained.model.state) ?? {},
    save: (path) => writeAtomically([[path, encodeModel(trained)]]),
  };
}

/** The content of a model file. */
export async function readModel(path: string): Promise<TrainedModel> {
  const text = await readFile(path, "utf8").catch((error) => {
    throw new UserError({
      code: "cannot-read-model",
      message: `Cannot read the model: ${describeSystemError(error)}`,
      hint: "Give a file that perspec train or perspec import wrote.",
      location: { file: path },
    });
  });
  return decodeModel(text, path);
}

/**
 * Opens a model file. It never runs or imports code, so pass the plugins that the model uses.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadModel } from "perspec";
 *
 * const model = await loadModel("apps/cli/tests/testdata/format-1/mlp.model.json");
 * const { label } = model.predict({ age: 40, income: 3, port: "S", town: "León", member: true });
 * assert.ok(model.classes.includes(label));
 * ```
 */
export async function loadModel(
  path: string,
  { plugins = [] }: { readonly plugins?: readonly Plugin[] } = {},
): Promise<SavedModel> {
  return toSavedModel(
    await readModel(path),
    (await builtInRegistry()).with(plugins, "the program"),
  );
}
