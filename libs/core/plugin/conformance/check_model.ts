import type { z } from "zod";
import { quoted } from "@perspec/diagnostics";
import type { OptionsSchema } from "../definition.ts";
import type { Model } from "../model.ts";
import { runChecks } from "./assertions.ts";
import { MODEL_CHECKS } from "./model_checks.ts";
import { type ModelCase, ModelHarness } from "./model_harness.ts";

export type { ModelCase };

/**
 * Tests a model against the contract that runs, workers and saved models rely on. It throws an
 * error that names the first check to fail, and so works in any test runner. If the model has
 * `load`, await that first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { checkModel, defineModel, z } from "perspec";
 *
 * const sure = defineModel({
 *   name: "sure",
 *   description: "Is certain of every class.",
 *   options: z.strictObject({}),
 *   fit: () => ({ state: null }),
 *   predict: ({ rows }) => ({ probabilities: new Float64Array(2 * rows).fill(1) }),
 * });
 * assert.throws(() => checkModel(sure, [{ features: [[1], [2]], labels: [0, 1] }]), /sum to one/);
 * ```
 */
export function checkModel<Options extends OptionsSchema, State>(
  model: Model<string, Options, State>,
  cases: readonly ModelCase<z.input<Options>>[],
): void {
  runChecks(`The model ${quoted(model.name)}`, cases, (given) => {
    // The checks get a new harness, because this first call may have mutated the input.
    const first = new ModelHarness(model as Model, given);
    first.predict(first.fit());
    return new ModelHarness(model as Model, given);
  }, MODEL_CHECKS);
}
