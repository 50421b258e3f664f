import { type Iterations, norm, type Objective } from "./objective.ts";

export interface GradientDescentOptions {
  readonly maxIter: number;
  readonly tol: number;
  readonly stepSize: number;
  /** The norm of any weights that are left out because they never move. */
  readonly frozenNorm?: number;
}

/** Spark's full-batch gradient descent, with a constant step. It moves `weights` in place. */
export function* gradientDescent(
  { space, evaluate }: Objective,
  weights: Float64Array,
  { maxIter, tol, stepSize, frozenNorm = 0 }: GradientDescentOptions,
): Iterations {
  const gradient = space.create();
  for (let iteration = 0;; iteration++) {
    yield evaluate(weights, gradient);
    if (iteration === maxIter) return "maxIter";
    space.combine(weights, 1, weights, -stepSize, gradient);
    const size = Math.max(Math.hypot(norm(space, weights), frozenNorm), 1);
    // Spark does not test the first step, and records no loss after the last.
    if (iteration > 0 && stepSize * norm(space, gradient) < tol * size) return "converged";
  }
}
