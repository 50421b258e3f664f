import { InverseHessian } from "./inverse_hessian.ts";
import { type LinePoint, searchLine } from "./line_search.ts";
import { type Iterations, norm, type Objective } from "./objective.ts";

/** How many iterations the loss must have stayed flat for. */
const PLATEAU_ITERATIONS = 20;
const MIN_GRADIENT_NORM = 1e-8;
const MIN_STEP = 1e-10;

function hasPlateaued(losses: readonly number[], tol: number): boolean {
  if (losses.length <= PLATEAU_ITERATIONS) return false;
  const highest = Math.max(...losses.slice(-PLATEAU_ITERATIONS));
  return highest - losses.at(-1)! <= tol * Math.abs(losses[0]);
}

export interface Limits {
  readonly maxIter: number;
  readonly tol: number;
}

/** Why a quasi-Newton solver stops after these losses and this many failed searches, if it does. */
export function stopReason(
  losses: readonly number[],
  gradientNorm: number,
  failures: number,
  { maxIter, tol }: Limits,
): string | undefined {
  const isFlat = gradientNorm <= Math.max(tol * Math.abs(losses.at(-1)!), MIN_GRADIENT_NORM);
  if (isFlat || hasPlateaued(losses, tol)) return "converged";
  if (losses.length > maxIter) return "maxIter";
  return failures === 2 ? "lineSearch" : undefined;
}

/** L-BFGS with Spark's choices. It moves `weights` in place. */
export function* lbfgs(
  { space, evaluate }: Objective,
  weights: Float64Array,
  limits: Limits,
): Iterations {
  const hessian = new InverseHessian(space);
  const [gradient, direction, next, nextGradient] = Array.from({ length: 4 }, space.create);
  const losses = [evaluate(weights, gradient)];

  function probe(step: number): LinePoint {
    space.combine(next, 1, weights, step, direction);
    const loss = evaluate(next, nextGradient);
    return { step, loss, slope: space.dot(nextGradient, direction) };
  }

  function advance(loss: number, gradientNorm: number): boolean {
    if (!hessian.searchDirection(gradient, direction)) return false;
    const origin = { step: 0, loss, slope: space.dot(gradient, direction) };
    const found = searchLine(probe, origin, losses.length === 1 ? 1 / norm(space, direction) : 1);
    if (!found || found.step * gradientNorm < MIN_STEP) return false;
    hessian.update(weights, next, gradient, nextGradient);
    weights.set(next);
    gradient.set(nextGradient);
    losses.push(found.loss);
    return true;
  }

  // A failed search is no iteration, but it repeats the loss in the history, as in Spark.
  for (let failures = 0;;) {
    const loss = losses.at(-1)!;
    const gradientNorm = norm(space, gradient);
    // A saturated unit can hide an overflow from the loss, but not from its gradient.
    yield Number.isFinite(gradientNorm) ? loss : NaN;
    const stop = stopReason(losses, gradientNorm, failures, limits);
    if (stop) return stop;
    failures = advance(loss, gradientNorm) ? 0 : failures + 1;
    if (failures > 0) hessian.reset();
  }
}
