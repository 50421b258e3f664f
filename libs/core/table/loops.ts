/**
 * Loops over whole columns, which stages, models and metrics share.
 *
 * @module
 */
import type { Numbers } from "./numbers.ts";

type Output = { [index: number]: number };

/** Writes `values[index]` for each index, or `otherwise` where there is no such value. */
export function lookUp(out: Output, values: Numbers, indices: Numbers, otherwise: number): void {
  const count = indices.length;
  // The loops are alike, but one that meets a single type of array is several times as fast.
  if (out instanceof Int8Array) {
    for (let i = 0; i < count; i++) out[i] = values[indices[i]] ?? otherwise;
  } else if (out instanceof Int16Array) {
    for (let i = 0; i < count; i++) out[i] = values[indices[i]] ?? otherwise;
  } else if (out instanceof Float64Array) {
    for (let i = 0; i < count; i++) out[i] = values[indices[i]] ?? otherwise;
  } else {
    for (let i = 0; i < count; i++) out[i] = values[indices[i]] ?? otherwise;
  }
}

/** Copies the whole numbers from 0 up to `length - 1`, and writes `otherwise` for any other. */
export function keepBelow(out: Output, length: number, codes: Numbers, otherwise: number): void {
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    out[i] = code >>> 0 === code && code < length ? code : otherwise;
  }
}

/** How often each code from 0 up to `length - 1` occurs. */
export function countCodes(codes: Numbers, length: number): Uint32Array {
  const counts = new Uint32Array(length);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) counts[codes[i]]++;
  return counts;
}

/** At `a * width + b`: how often `a` in `first` lies beside `b` in `second`. */
export function countPairs(first: Numbers, second: Numbers, width: number): Uint32Array {
  const counts = new Uint32Array(width * width);
  for (let i = 0; i < first.length; i++) counts[first[i] * width + second[i]]++;
  return counts;
}

/** For each row of `width` numbers, the position of its first largest. */
export function argMaxByRow(values: Float64Array, width: number): Int32Array {
  const positions = new Int32Array(values.length / width);
  for (let row = 0, start = 0; row < positions.length; row++, start += width) {
    let best = 0;
    for (let k = 1; k < width; k++) if (values[start + k] > values[start + best]) best = k;
    positions[row] = best;
  }
  return positions;
}

/** The position of the first number that is NaN or lies outside these bounds, or -1. */
export function firstOutside(values: Numbers, low: number, high: number): number {
  for (let i = 0; i < values.length; i++) if (!(values[i] >= low && values[i] <= high)) return i;
  return -1;
}
