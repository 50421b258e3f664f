// @ts-types="@types/ndarray"
import ndarray, { type NdArray } from "ndarray";
import { denseRow, type VectorColumn } from "./vector.ts";

/**
 * A rows × width `ndarray`: a view where the column is one dense block, else a dense copy.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { denseColumn, toMatrix } from "perspec";
 *
 * assert.equal(toMatrix(denseColumn([[1, 2], [3, 4]])).get(1, 0), 3);
 * ```
 */
export function toMatrix(column: VectorColumn): NdArray<Float64Array> {
  const { rows, width, parts: [first, ...others] } = column;
  if (others.length === 0 && first?.kind === "dense" && first.values instanceof Float64Array) {
    return ndarray(first.values, [rows, width]);
  }
  const values = new Float64Array(rows * width);
  for (let row = 0; row < rows; row++) {
    denseRow(column, row, values.subarray(row * width, (row + 1) * width));
  }
  return ndarray(values, [rows, width]);
}
