import type { VectorColumn, VectorPart } from "@perspec/table";

/** One linear rule: it fires where `weights · x + bias ≥ 0`. */
export interface Unit {
  readonly weights: Float64Array;
  readonly bias: number;
}

export interface PerceptronState {
  /** For two classes one unit, which fires for `positive`. For more, one for each class. */
  readonly units: readonly Unit[];
  /** The class that wins a tie. */
  readonly positive: number;
}

function addProducts(
  part: VectorPart,
  weights: Float64Array,
  first: number,
  out: Float64Array,
): void {
  if (part.kind === "oneHot") {
    const { slots, scale } = part;
    for (let row = 0; row < out.length; row++) {
      const slot = slots[row];
      if (slot >= 0) out[row] += weights[first + slot] * (scale ? scale[slot] : 1);
    }
  } else if (part.kind === "dense") {
    const { values, width } = part;
    for (let row = 0, at = 0; row < out.length; row++) {
      for (let i = 0; i < width; i++) out[row] += weights[first + i] * values[at++];
    }
  } else {
    const { offsets, indices, values } = part;
    for (let row = 0; row < out.length; row++) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        out[row] += weights[first + indices[at]] * values[at];
      }
    }
  }
}

/** Each row's `weights · x + bias`. */
export function computeMargins(
  { rows, parts }: VectorColumn,
  { weights, bias }: Unit,
): Float64Array {
  const margins = new Float64Array(rows);
  let first = 0;
  for (const part of parts) {
    addProducts(part, weights, first, margins);
    first += part.width;
  }
  for (let row = 0; row < rows; row++) margins[row] += bias;
  return margins;
}

/** The class of one row, given every unit's margins. */
export function decide(margins: readonly Float64Array[], row: number, positive: number): number {
  if (margins.length === 1) return margins[0][row] >= 0 ? positive : 1 - positive;
  let best = positive;
  for (let k = 0; k < margins.length; k++) if (margins[k][row] > margins[best][row]) best = k;
  return best;
}
