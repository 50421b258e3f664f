import type { DensePart, Numbers, OneHotPart, SparsePart, VectorColumn } from "@perspec/table";

/** Per feature: how many rows are not 0, and the sum of their squares. */
export interface FeatureStats {
  readonly counts: Uint32Array;
  readonly squares: Float64Array;
}

function countSlots(slots: Numbers, counts: Uint32Array): void {
  for (let row = 0; row < slots.length; row++) if (slots[row] >= 0) counts[slots[row]]++;
}

function countOneHot({ slots, scale }: OneHotPart, { counts, squares }: FeatureStats): void {
  countSlots(slots, counts);
  counts.forEach((count, slot) => squares[slot] = count * (scale?.[slot] ?? 1) ** 2);
}

function countValues(part: DensePart | SparsePart, { counts, squares }: FeatureStats): void {
  const { values, width } = part;
  const indices = part.kind === "sparse" ? part.indices : undefined;
  for (let at = 0, column = 0; at < values.length; at++) {
    const feature = indices ? indices[at] : column;
    counts[feature] += Number(values[at] !== 0);
    squares[feature] += values[at] * values[at];
    if (++column === width) column = 0;
  }
}

export function featureStatsOf({ width, parts }: VectorColumn): FeatureStats {
  const [counts, squares] = [new Uint32Array(width), new Float64Array(width)];
  let end = 0;
  for (const part of parts) {
    const start = end;
    end += part.width;
    const own = { counts: counts.subarray(start, end), squares: squares.subarray(start, end) };
    if (part.kind === "oneHot") countOneHot(part, own);
    else countValues(part, own);
  }
  return { counts, squares };
}
