import { forEachEntry, type VectorColumn, vectorColumn } from "./vector.ts";

/** The stored entries of a vector, by ascending index from 0. Every other entry is zero. */
export interface SparseVector {
  readonly indices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

function checkVector({ indices, values }: SparseVector, row: number, width: number): void {
  if (indices.length !== values.length) {
    throw new RangeError(
      `Vector ${row} has ${indices.length} indices, but ${values.length} values`,
    );
  }
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (!Number.isInteger(index) || index < 0 || index >= width) {
      throw new RangeError(`Vector ${row} has the index ${index}, but 0 to ${width - 1} is wanted`);
    }
    if (i > 0 && index <= indices[i - 1]) {
      throw new RangeError(
        `Vector ${row} has the index ${index} after ${indices[i - 1]}, but indices must ascend`,
      );
    }
  }
}

/**
 * A column of these sparse vectors. Its memory follows the stored entries, whatever the width.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { sparseColumn } from "perspec";
 *
 * assert.equal(sparseColumn([{ indices: [2, 900], values: [1, 3] }], 1000).width, 1000);
 * ```
 */
export function sparseColumn(vectors: readonly SparseVector[], width: number): VectorColumn {
  if (!Number.isInteger(width) || width < 0 || width >= 2 ** 32) {
    throw new RangeError(`The width is ${width}, but a whole number from 0 is wanted`);
  }
  const offsets = new Uint32Array(vectors.length + 1);
  vectors.forEach((vector, row) => {
    checkVector(vector, row, width);
    offsets[row + 1] = offsets[row] + vector.indices.length;
  });
  const indices = new Uint32Array(offsets[vectors.length]);
  const values = new Float64Array(indices.length);
  vectors.forEach((vector, row) => {
    indices.set(vector.indices, offsets[row]);
    values.set(vector.values, offsets[row]);
  });
  return vectorColumn(vectors.length, [{ kind: "sparse", width, offsets, indices, values }]);
}

/**
 * The entries of one row that are not zero, however the column is stored.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { denseColumn, sparseRow } from "perspec";
 *
 * assert.deepEqual(sparseRow(denseColumn([[0, 5, 0]]), 0), { indices: [1], values: [5] });
 * ```
 */
export function sparseRow(
  column: VectorColumn,
  row: number,
): { indices: number[]; values: number[] } {
  const indices: number[] = [], values: number[] = [];
  forEachEntry(column, row, (index, value) => {
    if (value === 0) return;
    indices.push(index);
    values.push(value);
  });
  return { indices, values };
}
