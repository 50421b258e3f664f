import { Curvature } from "./curvature.ts";
import { searchLine, type Trial } from "./line_search.ts";
import { type Descent, norm, type Objective } from "./objective.ts";

/** How many iterations the loss must have stayed level for. */
const LEVEL_ITERATIONS = 20;
const SMALLEST_GRADIENT = 1e-8;
const SMALLEST_MOVE = 1e-10;

function hasLevelled(losses: readonly number[], tol: number): boolean {
  if (losses.length <= LEVEL_ITERATIONS) return false;
  const highest = Math.max(...losses.slice(-LEVEL_ITERATIONS));
  return highest - losses.at(-1)! <= tol * Math.abs(losses[0]);
}

/** L-BFGS with Spark's choices. It moves `weights` in place. */
export function* lbfgs(
  { space, evaluate }: Objective,
  weights: Float64Array,
  { maxIter, tol }: { readonly maxIter: number; readonly tol: number },
): Descent {
  const curvature = new Curvature(space);
  const [gradient, direction, next, nextGradient] = Array.from({ length: 4 }, space.create);
  const losses = [evaluate(weights, gradient)];

  function probe(step: number): Trial {
    space.combine(next, 1, weights, step, direction);
    const loss = evaluate(next, nextGradient);
    return { step, loss, slope: space.dot(nextGradient, direction) };
  }

  function advance(loss: number, steepness: number): boolean {
    if (!curvature.direct(gradient, direction)) return false;
    const origin = { step: 0, loss, slope: space.dot(gradient, direction) };
    const found = searchLine(probe, origin, losses.length === 1 ? 1 / norm(space, direction) : 1);
    if (!found || found.step * steepness < SMALLEST_MOVE) return false;
    curvature.remember(weights, next, gradient, nextGradient);
    weights.set(next);
    gradient.set(nextGradient);
    losses.push(found.loss);
    return true;
  }

  // A failed search is no iteration, but it repeats the loss in the history, as in Spark.
  for (let failures = 0;;) {
    const loss = losses.at(-1)!;
    const steepness = norm(space, gradient);
    // A saturated unit can hide an overflow from the loss, but not from its gradient.
    yield Number.isFinite(steepness) ? loss : NaN;
    if (steepness <= Math.max(tol * Math.abs(loss), SMALLEST_GRADIENT)) return "converged";
    if (hasLevelled(losses, tol)) return "converged";
    if (losses.length > maxIter) return "maxIter";
    if (failures === 2) return "lineSearch";
    failures = advance(loss, steepness) ? 0 : failures + 1;
    if (failures > 0) curvature.forget();
  }
}
