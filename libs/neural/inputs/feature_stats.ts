import type { DensePart, Numbers, OneHotPart, SparsePart, VectorColumn } from "@perspec/table";

/** Per feature: how many rows are not 0, and the sum of their squares. */
export interface FeatureStats {
  readonly counts: Uint32Array;
  readonly squares: Float64Array;
}

/** Counts the rows without a slot too, in front, which spares a branch. */
function countSlots(slots: Numbers, counts: Uint32Array): void {
  for (let row = 0, rows = slots.length; row < rows; row++) counts[slots[row] + 1]++;
}

function countOneHot({ slots, scale }: OneHotPart, { counts, squares }: FeatureStats): void {
  const all = new Uint32Array(counts.length + 1);
  countSlots(slots, all);
  counts.set(all.subarray(1));
  counts.forEach((count, slot) => squares[slot] = count * (scale?.[slot] ?? 1) ** 2);
}

function countColumn(values: Numbers, { counts, squares }: FeatureStats): void {
  let count = 0, sum = 0;
  for (let row = 0, rows = values.length; row < rows; row++) {
    const value = values[row];
    count += Number(value !== 0);
    sum += value * value;
  }
  counts[0] = count;
  squares[0] = sum;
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
    else if (part.kind === "dense" && part.width === 1) countColumn(part.values, own);
    else countValues(part, own);
  }
  return { counts, squares };
}
