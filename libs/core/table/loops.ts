/**
 * Loops over whole columns, which stages, models and metrics share. A thread that trains replaces
 * them with the kernel in `compute/columns`. They cannot import it, because `perspec/runtime` has to
 * work without WebAssembly.
 *
 * @module
 */
import type { Numbers } from "./numbers.ts";

export type Output = { [index: number]: number };

export class RowLoops {
  /** Writes `values[index]` for each index, or `otherwise` where there is no such value. */
  lookUp(out: Output, values: Numbers, indices: Numbers, otherwise: number): void {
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
  keepBelow(out: Output, length: number, codes: Numbers, otherwise: number): void {
    for (let i = 0; i < codes.length; i++) {
      const code = codes[i];
      out[i] = code >>> 0 === code && code < length ? code : otherwise;
    }
  }

  /** Writes `start`, `start + 1` and so on. */
  fillRange(out: Uint32Array, start: number): void {
    for (let i = 0; i < out.length; i++) out[i] = start + i;
  }

  /** How often each code from 0 up to `length - 1` occurs. */
  countCodes(codes: Numbers, length: number): Uint32Array {
    const counts = new Uint32Array(length);
    for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) counts[codes[i]]++;
    return counts;
  }

  /** At `a * width + b`: how often `a` in `first` lies beside `b` in `second`. */
  countPairs(first: Numbers, second: Numbers, width: number): Uint32Array {
    const counts = new Uint32Array(width * width);
    for (let i = 0; i < first.length; i++) counts[first[i] * width + second[i]]++;
    return counts;
  }

  /** For each row of `width` numbers, the position of its first largest. */
  argMaxByRow(values: Float64Array, width: number): Int32Array {
    const positions = new Int32Array(values.length / width);
    for (let row = 0, start = 0; row < positions.length; row++, start += width) {
      let best = 0;
      for (let k = 1; k < width; k++) if (values[start + k] > values[start + best]) best = k;
      positions[row] = best;
    }
    return positions;
  }

  /** The position of the first number that is NaN or lies outside these bounds, or -1. */
  firstOutside(values: Numbers, low: number, high: number): number {
    for (let i = 0; i < values.length; i++) if (!(values[i] >= low && values[i] <= high)) return i;
    return -1;
  }
}

/** This thread's loops. */
export let rowLoops: RowLoops = new RowLoops();

export function setRowLoops(loops: RowLoops): void {
  rowLoops = loops;
}
