import { InverseHessian } from "./inverse_hessian.ts";
import { type Limits, stopReason } from "./lbfgs.ts";
import { type Iterations, norm, type Objective } from "./objective.ts";

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const GROWTH = 2.1;
const MAX_EVALUATIONS = 20;
const MIN_STEP = 1e-10;

/** Weights with what the objective gives for them. */
interface Point {
  readonly weights: Float64Array;
  readonly gradient: Float64Array;
  /** The subgradient of least norm, the L1 term included. */
  readonly pseudoGradient: Float64Array;
  smoothLoss: number;
  loss: number;
}

function evaluateAt(point: Point, { evaluate }: Objective, l1: Float64Array): void {
  const { weights, gradient, pseudoGradient } = point;
  point.loss = point.smoothLoss = evaluate(weights, gradient);
  for (let i = 0; i < weights.length; i++) {
    point.loss += l1[i] * Math.abs(weights[i]);
    pseudoGradient[i] = weights[i] === 0
      ? Math.sign(gradient[i]) * Math.max(Math.abs(gradient[i]) - l1[i], 0)
      : gradient[i] + Math.sign(weights[i]) * l1[i];
  }
}

/**
 * Orthant-wise limited-memory quasi-Newton (Andrew and Gao, 2007), with Spark's line search. It
 * minimises the objective plus `l1` times the size of each weight, and moves `weights` in place.
 */
export function* owlqn(
  objective: Objective,
  l1: Float64Array,
  weights: Float64Array,
  limits: Limits,
): Iterations {
  const { space } = objective;
  const hessian = new InverseHessian(space);
  const direction = space.create();
  let [here, next] = [weights.slice(), space.create()].map((weights): Point => (
    { weights, gradient: space.create(), pseudoGradient: space.create(), smoothLoss: 0, loss: 0 }
  ));
  evaluateAt(here, objective, l1);
  const losses = [here.loss];

  /** Moves `next` along the direction. A weight that would change its sign stops at 0. */
  function probe(step: number): void {
    for (let i = 0; i < direction.length; i++) {
      const moved = here.weights[i] + step * direction[i];
      next.weights[i] = moved * here.weights[i] < 0 ? 0 : moved;
    }
    evaluateAt(next, objective, l1);
  }

  function searchLine(isFirst: boolean): boolean {
    const initialSlope = space.dot(here.pseudoGradient, direction);
    let step = isFirst ? 0.5 / norm(space, here.gradient) : 1;
    for (let attempt = 0; attempt < MAX_EVALUATIONS && step >= MIN_STEP; attempt++) {
      probe(step);
      const slope = space.dot(next.pseudoGradient, direction);
      const loss = attempt === 0 ? here.smoothLoss : next.loss;
      const decreases = loss <= here.loss + SUFFICIENT_DECREASE * step * initialSlope;
      if (decreases && Math.abs(slope) <= -CURVATURE * initialSlope) return true;
      step *= decreases && slope < 0 ? GROWTH : isFirst ? 0.1 : 0.5;
    }
    return step >= MIN_STEP;
  }

  function advance(): boolean {
    if (!hessian.searchDirection(here.pseudoGradient, direction)) return false;
    if (!direction.every(Number.isFinite)) return false;
    for (let i = 0; i < direction.length; i++) {
      if (direction[i] * here.pseudoGradient[i] >= 0) direction[i] = 0;
    }
    if (!searchLine(losses.length === 1)) return false;
    hessian.update(here.weights, next.weights, here.gradient, next.gradient);
    [here, next] = [next, here];
    weights.set(here.weights);
    losses.push(here.loss);
    return true;
  }

  for (let failures = 0;;) {
    yield here.loss;
    const stop = stopReason(losses, norm(space, here.pseudoGradient), failures, limits);
    if (stop) return stop;
    failures = advance() ? 0 : failures + 1;
    if (failures > 0) hessian.reset();
  }
}
