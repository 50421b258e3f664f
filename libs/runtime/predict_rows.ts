import type { Model, ModelLookup, ModelOutput } from "@perspec/plugin";
import type { VectorColumn } from "@perspec/table";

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
  for (let i = 0; i < wanted; i++) {
    const probability = output.probabilities[i];
    if (probability >= 0 && probability <= 1 + 1e-6) continue;
    throw new RangeError(`predict gave ${probability} as a probability`);
  }
  return output;
}
