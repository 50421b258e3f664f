/**
 * Learns the weights of a logarithmic pool from the models' predictions for validation rows.
 *
 * @module
 */
import { log } from "@perspec/compute/math";
import { softmaxRows } from "../mixture.ts";

/** The precision of a normal prior around equal weights, which decides where rows are few. */
const PRIOR = 10;
const MAX_STEPS = 30;
const TOLERANCE = 1e-3;

/** The validation rows' classes, and each model's log probabilities: rows × classes. */
export interface ValidationPredictions {
  readonly labels: Int32Array;
  readonly classCount: number;
  readonly logs: readonly Float64Array[];
}

interface Iterate {
  readonly weights: readonly number[];
  readonly probabilities: Float64Array;
  /** The summed loss and the prior's penalty. */
  readonly loss: number;
}

function evaluateWeights(
  { labels, classCount, logs }: ValidationPredictions,
  weights: readonly number[],
): Iterate {
  const scores = new Float64Array(labels.length * classCount);
  let loss = 0;
  weights.forEach((weight, m) => {
    const own = logs[m];
    for (let at = 0; at < scores.length; at++) scores[at] += weight * own[at];
    const gap = weight - 1 / weights.length;
    loss += PRIOR / 2 * gap * gap;
  });
  const probabilities = softmaxRows(scores, classCount);
  labels.forEach((k, row) => loss -= log(probabilities[row * classCount + k]));
  return { weights, probabilities, loss };
}

/** The Hessian's rows, each followed by that weight's gradient. */
function newtonSystem(
  { labels, classCount, logs }: ValidationPredictions,
  { weights, probabilities }: Iterate,
) {
  const count = logs.length;
  const system = weights.map((weight, m) => {
    const equation = new Float64Array(count + 1);
    equation[m] = PRIOR;
    equation[count] = PRIOR * (weight - 1 / count);
    return equation;
  });
  const means = new Float64Array(count);
  for (let row = 0, start = 0; row < labels.length; row++, start += classCount) {
    const end = start + classCount;
    for (let a = 0; a < count; a++) {
      means[a] = 0;
      for (let at = start; at < end; at++) means[a] += probabilities[at] * logs[a][at];
      system[a][count] += means[a] - logs[a][start + labels[row]];
      for (let b = 0; b <= a; b++) {
        let covariance = -means[a] * means[b];
        for (let at = start; at < end; at++) {
          covariance += probabilities[at] * logs[a][at] * logs[b][at];
        }
        system[b][a] = system[a][b] += covariance;
      }
    }
  }
  return system;
}

/** Newton's step, by Gauss-Jordan elimination. A weight that is held at 0 does not move. */
function newtonStep(predictions: ValidationPredictions, current: Iterate): number[] {
  const system = newtonSystem(predictions, current);
  const count = system.length;
  const free = [...system.keys()].filter((m) => current.weights[m] > 0 || system[m][count] < 0);
  for (const pivot of free) {
    for (const m of free.filter((m) => m !== pivot)) {
      const factor = system[m][pivot] / system[pivot][pivot];
      system[m] = system[m].map((value, i) => value - factor * system[pivot][i]);
    }
  }
  return system.map((equation, m) => free.includes(m) ? -equation[count] / equation[m] : 0);
}

/** The most probable weights that are not negative. Their sum calibrates the pool. */
export function poolWeights(predictions: ValidationPredictions): readonly number[] {
  let current = evaluateWeights(
    predictions,
    predictions.logs.map(() => 1 / predictions.logs.length),
  );
  for (let i = 0; i < MAX_STEPS; i++) {
    let next;
    for (let step = newtonStep(predictions, current);; step = step.map((size) => size / 2)) {
      if (!step.some((size) => Math.abs(size) > TOLERANCE)) return current.weights;
      next = evaluateWeights(
        predictions,
        current.weights.map((weight, m) => Math.max(weight + step[m], 0)),
      );
      if (next.loss < current.loss) break;
    }
    current = next;
  }
  return current.weights;
}
