import { arraySpace, type Iterations, type Objective } from "@perspec/neural/solvers";
import type { FitHistory } from "@perspec/plugin";
import type { Numbers } from "@perspec/table";
import type { LinearState } from "../margins.ts";
import type { Design } from "./design.ts";
import { assertParametersFit } from "./limits.ts";
import type { Loss } from "./losses.ts";

/** So many rows are still in the cache when their residuals are known. */
const BATCH_ROWS = 1024;

/** L-BFGS keeps ten pairs of vectors, and a few more. */
const SOLVER_VECTORS = 30;

/** The weight vectors that lie end to end in `weights`. */
export function vectorsOf(weights: Float64Array, { width }: Design): Float64Array[] {
  const size = width + 1;
  return Array.from(
    { length: weights.length / size },
    (_, k) => weights.subarray(k * size, (k + 1) * size),
  );
}

/** 1 for each row of this class, and -1 for the others. */
export function signsOf(labels: Numbers, positive: number): Int8Array {
  const signs = new Int8Array(labels.length);
  for (let row = 0; row < signs.length; row++) signs[row] = 2 * +(labels[row] === positive) - 1;
  return signs;
}

/** The penalty on each weight of so many vectors. The intercepts have none. */
export function penalties(
  design: Design,
  vectors: number,
  { strength, power, standardization }: {
    strength: number;
    power: 1 | 2;
    standardization: boolean;
  },
): Float64Array {
  const { features, width, moments: { std } } = design;
  assertParametersFit(vectors * (width + 1), SOLVER_VECTORS);
  return new Float64Array(vectors * (width + 1)).map((_, at) => {
    const feature = features[at % (width + 1)] ?? -1;
    if (feature < 0 || strength === 0) return 0;
    return standardization ? strength : strength / std[feature] ** power;
  });
}

function sumOf(values: Float64Array, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i];
  return sum;
}

/** The mean loss of the rows, plus half of `l2` times the square of each weight. */
export function objectiveOf(design: Design, loss: Loss, l2: Float64Array): Objective {
  const { rows, width, blocks } = design;
  const perVector = (length: number): Float64Array[] =>
    vectorsOf(l2, design).map(() => new Float64Array(length));
  const [expanded, sums] = [perVector(design.expandedLength), perVector(design.expandedLength)];
  const margins = perVector(BATCH_ROWS);

  function batchLoss(start: number, end: number): number {
    margins.forEach((own, k) => own.fill(expanded[k][width]));
    for (const block of blocks) {
      for (let k = 0; k < margins.length; k++) block.multiply(expanded[k], start, end, margins[k]);
    }
    const total = loss(margins, start, end - start);
    margins.forEach((residuals, k) => sums[k][width] += sumOf(residuals, end - start));
    for (const block of blocks) {
      for (let k = 0; k < margins.length; k++) block.accumulate(margins[k], start, end, sums[k]);
    }
    return total;
  }

  function evaluate(weights: Float64Array, gradient: Float64Array): number {
    vectorsOf(weights, design).forEach((vector, k) => design.expand(vector, expanded[k]));
    for (const own of sums) own.fill(0);
    let total = 0;
    for (let start = 0; start < rows; start += BATCH_ROWS) {
      total += batchLoss(start, Math.min(start + BATCH_ROWS, rows));
    }
    vectorsOf(gradient, design).forEach((vector, k) => design.contract(sums[k], vector));
    let penalty = 0;
    for (let at = 0; at < weights.length; at++) {
      gradient[at] += l2[at] * weights[at];
      penalty += l2[at] * weights[at] * weights[at];
    }
    return total / rows + penalty / 2;
  }

  return { space: arraySpace(l2.length), evaluate };
}

/** Runs a solver to its end. */
export function solve(
  iterations: Iterations,
  onIteration: (done: number) => void,
): Required<Pick<FitHistory, "lossHistory" | "stop">> {
  const lossHistory: number[] = [];
  for (let step = iterations.next();; step = iterations.next()) {
    if (step.done) return { lossHistory, stop: step.value };
    onIteration(lossHistory.push(step.value) - 1);
  }
}

export function stateOf(design: Design, vectors: readonly Float64Array[]): LinearState {
  const unscaled = vectors.map((vector) => design.unscale(vector));
  return {
    coefficients: unscaled.map(({ coefficients }) => coefficients),
    intercepts: unscaled.map(({ intercept }) => intercept),
    featureStd: design.moments.std,
  };
}
