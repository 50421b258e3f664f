/** The loss and its slope after a step along the search direction. */
export interface Trial {
  readonly step: number;
  readonly loss: number;
  readonly slope: number;
}

type Probe = (step: number) => Trial;

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const GROWTH = 1.5;
const MAX_TRIALS = 10;

function failsArmijo(trial: Trial, origin: Trial): boolean {
  return trial.loss > origin.loss + SUFFICIENT_DECREASE * trial.step * origin.slope;
}

function meetsCurvature(trial: Trial, origin: Trial): boolean {
  return Math.abs(trial.slope) <= CURVATURE * Math.abs(origin.slope);
}

/** The lowest point of the cubic through two trials, kept away from either end. */
function interpolate(a: Trial, b: Trial): number {
  const [left, right] = a.step > b.step ? [b, a] : [a, b];
  const span = right.step - left.step;
  const d1 = left.slope + right.slope - 3 * (right.loss - left.loss) / span;
  const d2 = Math.sqrt(d1 * d1 - left.slope * right.slope);
  const step = right.step - span * (right.slope + d2 - d1) / (right.slope - left.slope + 2 * d2);
  return Math.min(Math.max(step, left.step + 0.1 * span), left.step + 0.9 * span);
}

/** Narrows an interval that holds an acceptable step; `best` is the end with the lower loss. */
function zoom(probe: Probe, origin: Trial, best: Trial, other: Trial): Trial | undefined {
  for (let count = 0; count < MAX_TRIALS; count++) {
    const step = interpolate(best, other);
    if (Number.isNaN(step)) break;
    const trial = probe(step);
    if (failsArmijo(trial, origin) || trial.loss >= best.loss) {
      other = trial;
      continue;
    }
    if (meetsCurvature(trial, origin)) return trial;
    if (trial.slope * (other.step - best.step) >= 0) other = best;
    best = trial;
  }
  return undefined;
}

/**
 * Finds a step that meets the strong Wolfe conditions (Nocedal and Wright, algorithms 3.5 and
 * 3.6, with Spark's constants). A trial that is returned is always the last one probed.
 */
export function searchLine(probe: Probe, origin: Trial, step: number): Trial | undefined {
  if (!(origin.slope <= 0)) return undefined;
  let previous = origin;
  for (let count = 0; count < MAX_TRIALS; count++) {
    const trial = probe(step);
    if (!Number.isFinite(trial.loss)) {
      step /= 2;
      continue;
    }
    if (failsArmijo(trial, origin) || (count > 0 && trial.loss >= previous.loss)) {
      return zoom(probe, origin, previous, trial);
    }
    if (meetsCurvature(trial, origin)) return trial;
    if (trial.slope >= 0) return zoom(probe, origin, trial, previous);
    previous = trial;
    step *= GROWTH;
  }
  return undefined;
}
