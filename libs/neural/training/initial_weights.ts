import { sparkRandom } from "@perspec/random";
import type { InputPlan } from "../inputs/input_plan.ts";
import type { Settings } from "../mlp/settings.ts";
import { weightCount } from "../mlp/state.ts";

/** Spark's first weights: one generator fills every layer in order, biases too. */
function drawWeights(layers: readonly number[], seed: number): Float64Array {
  const random = sparkRandom(seed);
  const weights = new Float64Array(weightCount(layers));
  for (let l = 0, at = 0; l < layers.length - 1; l++) {
    const root = Math.sqrt(layers[l]);
    const end = at + (layers[l] + 1) * layers[l + 1];
    while (at < end) weights[at++] = (random() * 4.8 - 2.4) / root;
  }
  return weights;
}

/** The weights that a network starts from, in Spark's order. */
export function initialWeights(
  layers: readonly number[],
  { rowOf, knots }: InputPlan,
  settings: Settings,
): Float64Array {
  if (settings.initialWeights) return Float64Array.from(settings.initialWeights);
  const weights = drawWeights(layers, settings.seed);
  const [inputs, outputs] = layers;
  weights.fill(0, (inputs - knots) * outputs, inputs * outputs);
  // An input that no training row has would keep its random weights, as it does in Spark.
  if (settings.solver === "adam" || settings.l2 > 0) {
    rowOf.forEach((row, i) => row < 0 && weights.fill(0, i * outputs, (i + 1) * outputs));
  }
  return weights;
}

/** The norm of the weights that training never moves, because their inputs are always 0. */
export function frozenNorm(weights: Float64Array, outputs: number, { rowOf }: InputPlan): number {
  let squares = 0;
  rowOf.forEach((row, i) => {
    if (row < 0) { for (let o = 0; o < outputs; o++) squares += weights[i * outputs + o] ** 2; }
  });
  return Math.sqrt(squares);
}
