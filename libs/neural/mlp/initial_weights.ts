import { sparkRandom } from "@perspec/plugin";
import { weightCount } from "./state.ts";

/** Spark's first weights: one generator fills every layer in order, biases too. */
export function initialWeights(layers: readonly number[], seed: number): Float64Array {
  const random = sparkRandom(seed);
  const weights = new Float64Array(weightCount(layers));
  for (let l = 0, at = 0; l < layers.length - 1; l++) {
    const root = Math.sqrt(layers[l]);
    const end = at + (layers[l] + 1) * layers[l + 1];
    while (at < end) weights[at++] = (random() * 4.8 - 2.4) / root;
  }
  return weights;
}
