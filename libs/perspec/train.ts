import { localEngine } from "@perspec/local";
import { trainModel } from "@perspec/loop";
import type { AnyExperiment } from "./experiment.ts";
import { openExperiment } from "./host.ts";
import { type SavedModel, toSavedModel } from "./load_model.ts";
import type { RunOptions } from "./run.ts";

export interface TrainOptions extends RunOptions {
  /** Which of several models to train, by its name in the result; or `best`, to compare them first. */
  readonly model?: string;
}

/**
 * Fits an experiment's stages and model on all of its rows.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { train } from "perspec";
 *
 * const model = await train({
 *   data: Array.from({ length: 40 }, (_, x) => ({ x, label: x < 20 ? "low" : "high" })),
 *   stages: [{ assemble: { columns: ["x"] } }],
 *   model: "decisionTree",
 * });
 * assert.equal(model.predict({ x: 33 }).label, "high");
 * ```
 */
export async function train(
  experiment: AnyExperiment | string,
  { workers, model, signal, onProgress }: TrainOptions = {},
): Promise<SavedModel> {
  signal?.throwIfAborted();
  const loaded = await openExperiment(experiment);
  const training = await trainModel(localEngine(workers), loaded, model, { signal, onProgress });
  return toSavedModel(training.model, loaded.registry);
}
