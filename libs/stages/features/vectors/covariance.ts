import type { VectorColumn } from "@perspec/table";
import { computeMoments } from "./moments.ts";
import { RowEntries } from "./row_entries.ts";

/** The sample covariance of at least two rows of vectors: width × width, row after row. */
export function computeCovariance(column: VectorColumn): Float64Array {
  const { rows, width } = column;
  const { mean } = computeMoments(column);
  const entries = new RowEntries(column);
  const { indices, values } = entries;
  const stored = new Uint32Array(width);
  for (let row = 0; row < rows; row++) {
    for (let a = entries.load(row) - 1; a >= 0; a--) stored[indices[a]]++;
  }
  // Dense entries are centred first, for precision. A sparse entry's mean is small beside its
  // spread, so it is centred afterwards, and its zeros need not be visited.
  const shift = mean.map((centre, i) => stored[i] === rows ? centre : 0);
  const sums = new Float64Array(width * width);
  for (let row = 0; row < rows; row++) {
    const count = entries.load(row);
    for (let a = 0; a < count; a++) {
      const value = values[a] -= shift[indices[a]];
      const start = indices[a] * width;
      for (let b = 0; b <= a; b++) sums[start + indices[b]] += value * values[b];
    }
  }
  for (let i = 0; i < width; i++) {
    for (let j = 0; j <= i; j++) {
      const centred = sums[i * width + j] - rows * (mean[i] - shift[i]) * (mean[j] - shift[j]);
      sums[i * width + j] = sums[j * width + i] = centred / (rows - 1);
    }
  }
  return sums;
}
