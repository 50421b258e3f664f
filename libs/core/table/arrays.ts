import { rowLoops } from "./loops.ts";
import type { Numbers, StoredArray } from "./numbers.ts";

export type { Numbers, StoredArray };

interface ArrayType<T> {
  new (length: number): T;
  new (buffer: SharedArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

function arrayType<T extends Numbers>(array: T): ArrayType<T & StoredArray> {
  const type = ArrayBuffer.isView(array) ? array.constructor : Float64Array;
  return type as unknown as ArrayType<T & StoredArray>;
}

/** An array that worker threads see without a copy. */
export function sharedArray<T>(type: ArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

/** The same numbers in shared memory; a copy only if they are not there yet. */
export function toShared<T extends Numbers>(array: T): T {
  if (ArrayBuffer.isView(array) && array.buffer instanceof SharedArrayBuffer) return array;
  const shared = sharedArray(arrayType(array), array.length);
  shared.set(array);
  return shared;
}

/** The narrowest array for codes from -1 up to `count - 1`. */
export function codeArray(count: number, length: number): Int8Array | Int16Array | Int32Array {
  if (count <= 2 ** 7) return new Int8Array(length);
  return count <= 2 ** 15 ? new Int16Array(length) : new Int32Array(length);
}

/** The given rows of a row-major array, in an array of the same type. */
export function gather<T extends Numbers>(array: T, rows: Numbers, width = 1): T {
  const taken = new (arrayType(array))(rows.length * width);
  const out: StoredArray = taken;
  if (width === 1) {
    rowLoops.lookUp(out, array, rows, NaN);
    return taken;
  }
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let from = rows[i] * width, end = from + width; from < end;) out[to++] = array[from++];
  }
  return taken;
}

/** The row numbers from `start` up to, but without, `end`. */
export function rowRange(start: number, end: number): Uint32Array {
  const rows = new Uint32Array(end - start);
  rowLoops.fillRange(rows, start);
  return rows;
}

/** The row numbers below `count` that pass the test. */
export function rowsWhere(count: number, test: (row: number) => boolean): Uint32Array {
  const rows = new Uint32Array(count);
  let kept = 0;
  for (let row = 0; row < count; row++) if (test(row)) rows[kept++] = row;
  return rows.subarray(0, kept);
}

/** How many of these ascending numbers are below `limit`. */
export function countBelow(ascending: Uint32Array, limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
