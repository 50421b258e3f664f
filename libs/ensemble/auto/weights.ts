/**
 * Learns how to combine models from their probabilities for rows that they were not fitted to.
 *
 * @module
 */
import { log } from "@perspec/runtime/math";
import { MIN_PROBABILITY } from "../mixture.ts";

/** Each model is credited with this many rows, so that a few rows leave the weights about equal. */
const PRIOR_ROWS = 3;
const EM_STEPS = 100;

/** Each row's probability of its own class. */
export function likelihoodsOf(probabilities: Float64Array, labels: Int32Array): Float64Array {
  const classCount = probabilities.length / labels.length;
  return Float64Array.from(
    labels,
    (k, row) => probabilities[row * classCount + k] + MIN_PROBABILITY,
  );
}

export function logLossOf(likelihoods: Float64Array): number {
  return -likelihoods.reduce((sum, likelihood) => sum + log(likelihood), 0) / likelihoods.length;
}

/** The weights of the most likely mixture, by expectation-maximisation. */
export function mixtureWeights(likelihoods: readonly Float64Array[]): number[] {
  const models = likelihoods.length;
  const rows = likelihoods[0].length;
  let weights = likelihoods.map(() => 1 / models);
  for (let step = 0; step < EM_STEPS; step++) {
    const credits = new Float64Array(models);
    for (let row = 0; row < rows; row++) {
      let total = 0;
      for (let m = 0; m < models; m++) total += weights[m] * likelihoods[m][row];
      for (let m = 0; m < models; m++) credits[m] += likelihoods[m][row] / total;
    }
    weights = weights.map((w, m) => (w * credits[m] + PRIOR_ROWS) / (rows + models * PRIOR_ROWS));
  }
  return weights;
}
