import type { Model, ModelLookup, ModelOutput } from "@perspec/plugin";
import type { VectorColumn } from "@perspec/table";

function firstInvalid(probabilities: Float64Array): number {
  for (let i = 0; i < probabilities.length; i++) {
    if (!(probabilities[i] >= 0 && probabilities[i] <= 1 + 1e-6)) return i;
  }
  return -1;
}

/** Calls a model, and checks its output: one probability for each row and class. */
export function predictRows(
  model: Model,
  state: unknown,
  features: VectorColumn,
  classCount: number,
  lookup: ModelLookup,
): ModelOutput {
  const output = model.predict(features, state, lookup);
  const wanted = features.rows * classCount;
  const found = output?.probabilities?.length;
  if (found !== wanted) {
    throw new TypeError(`predict gave ${found ?? "no"} probabilities, but ${wanted} are wanted`);
  }
  const invalid = firstInvalid(output.probabilities);
  if (invalid >= 0) {
    throw new RangeError(`predict gave ${output.probabilities[invalid]} as a probability`);
  }
  return output;
}
