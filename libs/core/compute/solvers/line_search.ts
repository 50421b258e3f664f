/** The loss and its slope after a step along the search direction. */
export interface LinePoint {
  readonly step: number;
  readonly loss: number;
  readonly slope: number;
}

type Probe = (step: number) => LinePoint;

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const GROWTH = 1.5;
const MAX_EVALUATIONS = 10;

function failsArmijo(point: LinePoint, origin: LinePoint): boolean {
  return point.loss > origin.loss + SUFFICIENT_DECREASE * point.step * origin.slope;
}

function meetsCurvature(point: LinePoint, origin: LinePoint): boolean {
  return Math.abs(point.slope) <= CURVATURE * Math.abs(origin.slope);
}

/** The lowest point of the cubic through two points, kept away from either end. */
function interpolate(a: LinePoint, b: LinePoint): number {
  const [left, right] = a.step > b.step ? [b, a] : [a, b];
  const span = right.step - left.step;
  const d1 = left.slope + right.slope - 3 * (right.loss - left.loss) / span;
  const d2 = Math.sqrt(d1 * d1 - left.slope * right.slope);
  const step = right.step - span * (right.slope + d2 - d1) / (right.slope - left.slope + 2 * d2);
  return Math.min(Math.max(step, left.step + 0.1 * span), left.step + 0.9 * span);
}

/** Narrows an interval that holds an acceptable step; `best` is the end with the lower loss. */
function zoom(
  probe: Probe,
  origin: LinePoint,
  best: LinePoint,
  other: LinePoint,
): LinePoint | undefined {
  for (let count = 0; count < MAX_EVALUATIONS; count++) {
    const step = interpolate(best, other);
    if (Number.isNaN(step)) break;
    const point = probe(step);
    if (failsArmijo(point, origin) || point.loss >= best.loss) {
      other = point;
      continue;
    }
    if (meetsCurvature(point, origin)) return point;
    if (point.slope * (other.step - best.step) >= 0) other = best;
    best = point;
  }
  return undefined;
}

/**
 * Finds a step that meets the strong Wolfe conditions (Nocedal and Wright, algorithms 3.5 and
 * 3.6, with Spark's constants). A point that is returned is always the last one probed.
 */
export function searchLine(probe: Probe, origin: LinePoint, step: number): LinePoint | undefined {
  if (!(origin.slope <= 0)) return undefined;
  let previous = origin;
  for (let count = 0; count < MAX_EVALUATIONS; count++) {
    const point = probe(step);
    if (!Number.isFinite(point.loss)) {
      step /= 2;
      continue;
    }
    if (failsArmijo(point, origin) || (count > 0 && point.loss >= previous.loss)) {
      return zoom(probe, origin, previous, point);
    }
    if (meetsCurvature(point, origin)) return point;
    if (point.slope >= 0) return zoom(probe, origin, point, previous);
    previous = point;
    step *= GROWTH;
  }
  return undefined;
}
