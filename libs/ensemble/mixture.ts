/**
 * What `blend` and `auto` are saved as, and how they predict.
 *
 * @module
 */
import { quoted, UserError } from "@perspec/diagnostics";
import type { ModelLookup, ModelOutput, OnnxGraph } from "@perspec/plugin";
import { exp, log } from "@perspec/runtime/math";
import type { VectorColumn } from "@perspec/table";

/** Fits of one model, whose probabilities are averaged. */
export interface Component {
  readonly name: string;
  /** What the report calls it. Default: its name. */
  readonly title?: string;
  /** The weights of all components sum to 1. */
  readonly weight: number;
  readonly states: readonly unknown[];
  /** Its log loss on rows that it was not fitted to. */
  readonly validationLoss?: number;
}

export interface MixtureState {
  readonly classCount: number;
  readonly components: readonly Component[];
  /** The mean probabilities are raised to this power and normalised: 1 / temperature. */
  readonly sharpness?: number;
}

/** Keeps logarithms finite. */
export const MIN_PROBABILITY = 1e-15;

function sharpen(probabilities: Float64Array, classCount: number, power: number): void {
  for (let start = 0; start < probabilities.length; start += classCount) {
    let total = 0;
    for (let at = start; at < start + classCount; at++) {
      total += probabilities[at] = exp(power * log(probabilities[at] + MIN_PROBABILITY));
    }
    for (let at = start; at < start + classCount; at++) probabilities[at] /= total;
  }
}

export function predictMixture(
  features: VectorColumn,
  { classCount, components, sharpness }: MixtureState,
  lookup: ModelLookup,
): ModelOutput {
  const mean = new Float64Array(features.rows * classCount);
  for (const { name, weight, states } of components) {
    const share = weight / states.length;
    for (const state of states) {
      const { probabilities } = lookup.model(name).predict(features, state, lookup);
      if (probabilities?.length !== mean.length) {
        throw new TypeError(`${quoted(name)} must return a probability for each row and class`);
      }
      for (let at = 0; at < mean.length; at++) mean[at] += share * probabilities[at];
    }
  }
  if (sharpness !== undefined) sharpen(mean, classCount, sharpness);
  return { probabilities: mean };
}

export function mixtureToOnnx(
  graph: OnnxGraph,
  features: string,
  { components, sharpness }: MixtureState,
  lookup: ModelLookup,
): string {
  const scalar = (value: number) => graph.doubles([value], []);
  const terms = components.flatMap(({ name, weight, states }) => {
    const model = lookup.model(name);
    if (!model.toOnnx) {
      throw new UserError({
        code: "no-onnx-conversion",
        data: { kind: "model", name },
        message: `The model ${quoted(name)} in this blend cannot be exported to ONNX`,
        hint: "Give its plugin a toOnnx function, or leave it out of the blend.",
      });
    }
    return states.map((state) => {
      const probabilities = model.toOnnx!(graph, features, state, lookup);
      return graph.add("Mul", [probabilities, scalar(weight / states.length)]);
    });
  });
  const mean = terms.reduce((sum, term) => graph.add("Add", [sum, term]));
  if (sharpness === undefined) return mean;
  const logs = graph.add("Log", [graph.add("Add", [mean, scalar(MIN_PROBABILITY)])]);
  return graph.add("Softmax", [graph.add("Mul", [logs, scalar(sharpness)])], { axis: 1 });
}
