import type { DensePart, OneHotPart, SparsePart, VectorColumn } from "@perspec/table";

/** A summary of each entry of a vector column. */
export interface Moments {
  readonly mean: Float64Array;
  /** The sample standard deviation: exactly 0 where all the rows agree. */
  readonly std: Float64Array;
}

/** Writes the moments of `count` stored values and `rows - count` zeros to position `at`. */
function summarise(
  { values, start, step, count }: Strided,
  rows: number,
  { mean, std }: Moments,
  at: number,
): void {
  const end = start + step * count;
  // Offsets from one of the values are exact zeros in a constant column, whatever its value.
  const origin = count === rows ? values[start] : 0;
  let sum = 0;
  let largest = 0;
  for (let i = start; i < end; i += step) {
    const offset = values[i] - origin;
    sum += offset;
    if (Math.abs(offset) > largest) largest = Math.abs(offset);
  }
  const centre = mean[at] = origin + sum / rows;
  if (largest === 0 || rows < 2) return;
  // In units of the largest offset, squares neither underflow nor overflow.
  let squares = count === rows ? 0 : (rows - count) * (centre / largest) ** 2;
  for (let i = start; i < end; i += step) {
    const deviation = (values[i] - centre) / largest;
    squares += deviation * deviation;
  }
  std[at] = largest * Math.sqrt(squares / (rows - 1));
}

/** The stored values of one entry: `count` of them, `step` apart. */
interface Strided {
  readonly values: DensePart["values"];
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

/** The values of a sparse part, regrouped by entry. */
function byEntry({ width, indices, values }: SparsePart): (entry: number) => Strided {
  const starts = new Uint32Array(width + 1);
  for (let i = 0; i < indices.length; i++) starts[indices[i] + 1]++;
  for (let entry = 0; entry < width; entry++) starts[entry + 1] += starts[entry];
  const next = starts.slice();
  const grouped = new Float64Array(values.length);
  for (let i = 0; i < indices.length; i++) grouped[next[indices[i]]++] = values[i];
  return (entry) => {
    const start = starts[entry];
    return { values: grouped, start, step: 1, count: starts[entry + 1] - start };
  };
}

function summariseSlots({ width, slots, scale }: OneHotPart, out: Moments, first: number): void {
  const rows = slots.length;
  const counts = new Uint32Array(width);
  for (let row = 0; row < rows; row++) if (slots[row] >= 0) counts[slots[row]]++;
  counts.forEach((count, slot) => {
    const value = scale?.[slot] ?? 1;
    const variance = rows < 2 ? 0 : count * (rows - count) / (rows * (rows - 1));
    out.mean[first + slot] = value * (count / rows);
    out.std[first + slot] = Math.abs(value) * Math.sqrt(variance);
  });
}

/** The moments of at least one row of vectors. Zeros that are not stored are never visited. */
export function computeMoments({ rows, width, parts }: VectorColumn): Moments {
  const moments = { mean: new Float64Array(width), std: new Float64Array(width) };
  let first = 0;
  for (const part of parts) {
    if (part.kind === "oneHot") {
      summariseSlots(part, moments, first);
    } else {
      const stored = part.kind === "sparse"
        ? byEntry(part)
        : (start: number) => ({ values: part.values, start, step: part.width, count: rows });
      for (let i = 0; i < part.width; i++) summarise(stored(i), rows, moments, first + i);
    }
    first += part.width;
  }
  return moments;
}
