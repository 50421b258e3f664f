import { UserError } from "@perspec/diagnostics";
import type { ModelOutput } from "@perspec/plugin";
import type { VectorColumn } from "@perspec/table";
import { perceptronOverflow } from "../diagnostics.ts";
import { computeMargins, decide, type PerceptronState, type Unit } from "./units.ts";

/** Each unit's margins. They show an overflow of the weights as well as one of the products. */
export function finiteMargins(features: VectorColumn, units: readonly Unit[]): Float64Array[] {
  const margins = units.map((unit) => computeMargins(features, unit));
  for (const ofUnit of margins) {
    for (let row = 0; row < ofUnit.length; row++) {
      if (!Number.isFinite(ofUnit[row])) throw new UserError(perceptronOverflow({}));
    }
  }
  return margins;
}

/** Probabilities of 0 or 1, and the margins as scores. */
export function predictPerceptron(
  features: VectorColumn,
  { units, positive }: PerceptronState,
): ModelOutput {
  const margins = finiteMargins(features, units);
  const classCount = Math.max(units.length, 2);
  const probabilities = new Float64Array(features.rows * classCount);
  const scores = new Float64Array(probabilities.length);
  for (let row = 0, start = 0; row < features.rows; row++, start += classCount) {
    probabilities[start + decide(margins, row, positive)] = 1;
    for (let k = 0; k < classCount; k++) {
      if (units.length > 1) scores[start + k] = margins[k][row];
      else scores[start + k] = k === positive ? margins[0][row] : -margins[0][row];
    }
  }
  return { probabilities, scores };
}
