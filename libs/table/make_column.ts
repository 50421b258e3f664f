// @ts-types="@types/ndarray"
import ndarray, { type NdArray } from "ndarray";
import type { BooleanColumn, NumberColumn, TextColumn } from "./column.ts";
import { denseRow, type VectorColumn, vectorColumn } from "./vector.ts";

type Maybe<T> = T | null | undefined;

/** A column of these numbers. A `Float64Array` is used as it is. */
export function numberColumn(values: Float64Array | readonly Maybe<number>[]): NumberColumn {
  return {
    type: "number",
    values: values instanceof Float64Array ? values : Float64Array.from(values, (x) => x ?? NaN),
  };
}

/** A column of these truth values. */
export function booleanColumn(values: readonly Maybe<boolean>[]): BooleanColumn {
  return { type: "boolean", values: Float64Array.from(values, (x) => Number(x ?? NaN)) };
}

/** A column of these texts. */
export function textColumn(texts: readonly Maybe<string>[]): TextColumn {
  const known = new Map<string, number>();
  const codes = Int32Array.from(texts, (text) => {
    if (text === null || text === undefined) return -1;
    if (!known.has(text)) known.set(text, known.size);
    return known.get(text)!;
  });
  return { type: "text", codes, dictionary: [...known.keys()] };
}

/** A column of these vectors, which all have the same width. */
export function denseColumn(
  vectors: readonly ArrayLike<number>[],
  width: number = vectors[0]?.length ?? 0,
): VectorColumn {
  const values = new Float64Array(vectors.length * width);
  vectors.forEach((vector, row) => {
    if (vector.length !== width) {
      throw new RangeError(`Vector ${row} has ${vector.length} entries, but ${width} are wanted`);
    }
    values.set(vector, row * width);
  });
  return vectorColumn(vectors.length, [{ kind: "dense", width, values }]);
}

/** A rows × width `ndarray`: a view where the column is one dense block, else a dense copy. */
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
