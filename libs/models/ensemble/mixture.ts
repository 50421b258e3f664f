/**
 * What `blend` and `auto` are saved as, and how they predict.
 *
 * @module
 */
import { exp, log } from "@perspec/compute/math";
import { quoted, UserError } from "@perspec/diagnostics";
import type { ModelLookup, ModelOutput, OnnxGraph } from "@perspec/plugin";
import type { VectorColumn } from "@perspec/table";

/** Fits of one model, whose probabilities are averaged. */
export interface Component {
  readonly name: string;
  /** What the report calls it. Default: its name. */
  readonly title?: string;
  readonly weight: number;
  readonly states: readonly unknown[];
  /** Its log loss on rows that it was not fitted to. */
  readonly validationLoss?: number;
}

export interface MixtureState {
  readonly classCount: number;
  readonly components: readonly Component[];
  /**
   * `linear` is the weighted sum of the components' probabilities, and its weights sum to 1.
   * `logarithmic` is the softmax of the weighted sum of their logarithms.
   */
  readonly pooling: "linear" | "logarithmic";
}

/** Is added before a logarithm is taken, so that no one model can rule a class out. */
const MIN_PROBABILITY = 1e-6;

export function logProbability(probability: number): number {
  return log(probability + MIN_PROBABILITY);
}

/** Turns each row of scores into probabilities, in place. */
export function softmaxRows(scores: Float64Array, classCount: number): Float64Array {
  for (let start = 0, end = classCount; start < scores.length; start = end, end += classCount) {
    let [highest, total] = [-Infinity, 0];
    for (let at = start; at < end; at++) highest = Math.max(highest, scores[at]);
    for (let at = start; at < end; at++) total += scores[at] = exp(scores[at] - highest);
    for (let at = start; at < end; at++) scores[at] /= total;
  }
  return scores;
}

export function predictMixture(
  features: VectorColumn,
  { classCount, components, pooling }: MixtureState,
  lookup: ModelLookup,
): ModelOutput {
  const pooled = new Float64Array(features.rows * classCount);
  const sums = new Float64Array(pooled.length);
  for (const { name, weight, states } of components) {
    sums.fill(0);
    for (const state of states) {
      const { probabilities } = lookup.model(name).predict(features, state, lookup);
      if (probabilities?.length !== sums.length) {
        throw new TypeError(`${quoted(name)} must return a probability for each row and class`);
      }
      for (let at = 0; at < sums.length; at++) sums[at] += probabilities[at];
    }
    for (let at = 0; at < sums.length; at++) {
      const mean = sums[at] / states.length;
      pooled[at] += weight * (pooling === "linear" ? mean : logProbability(mean));
    }
  }
  return { probabilities: pooling === "linear" ? pooled : softmaxRows(pooled, classCount) };
}

export function mixtureToOnnx(
  graph: OnnxGraph,
  features: string,
  { components, pooling }: MixtureState,
  lookup: ModelLookup,
): string {
  const scalar = (value: number) => graph.doubles([value], []);
  const addAll = (terms: string[]): string => terms.reduce((a, b) => graph.add("Add", [a, b]));
  const terms = components.map(({ name, weight, states }) => {
    const model = lookup.model(name);
    if (!model.toOnnx) {
      throw new UserError({
        code: "no-onnx-conversion",
        data: { kind: "model", name },
        message: `The model ${quoted(name)} in this blend cannot be exported to ONNX`,
        hint: "Give its plugin a toOnnx function, or leave it out of the blend.",
      });
    }
    const sum = addAll(states.map((state) => model.toOnnx!(graph, features, state, lookup)));
    const mean = graph.add("Div", [sum, scalar(states.length)]);
    const term = pooling === "linear"
      ? mean
      : graph.add("Log", [graph.add("Add", [mean, scalar(MIN_PROBABILITY)])]);
    return graph.add("Mul", [term, scalar(weight)]);
  });
  return pooling === "linear" ? addAll(terms) : graph.add("Softmax", [addAll(terms)], { axis: 1 });
}
