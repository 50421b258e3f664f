import type { BooleanColumn, NumberColumn, TextColumn } from "./column.ts";
import { type VectorColumn, vectorColumn } from "./vector.ts";

type Maybe<T> = T | null | undefined;

/**
 * A column of these numbers. A `Float64Array` is used as it is.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { numberColumn, Table } from "perspec";
 *
 * const table = Table.of([["x", numberColumn([1.5, null])]]);
 * assert.deepEqual([...table.numbers("x")], [1.5, NaN]);
 * ```
 */
export function numberColumn(values: Float64Array | readonly Maybe<number>[]): NumberColumn {
  return {
    type: "number",
    values: values instanceof Float64Array ? values : Float64Array.from(values, (x) => x ?? NaN),
  };
}

/**
 * A column of these truth values.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { booleanColumn, Table } from "perspec";
 *
 * assert.equal(Table.of([["ok", booleanColumn([false, true])]]).cell(1, "ok"), true);
 * ```
 */
export function booleanColumn(values: readonly Maybe<boolean>[]): BooleanColumn {
  return { type: "boolean", values: Float64Array.from(values, (x) => Number(x ?? NaN)) };
}

/**
 * A column of these texts.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Table, textColumn } from "perspec";
 *
 * assert.deepEqual(Table.of([["town", textColumn(["Oslo", null])]]).texts("town"), ["Oslo", null]);
 * ```
 */
export function textColumn(texts: readonly Maybe<string>[]): TextColumn {
  const known = new Map<string, number>();
  // Plugins in JavaScript may pass any iterable.
  const list = Array.isArray(texts) ? texts : Array.from(texts);
  const codes = new Int32Array(list.length);
  for (let row = 0; row < codes.length; row++) {
    const text: Maybe<string> = list[row];
    let code = text === null || text === undefined ? -1 : known.get(text);
    if (code === undefined) known.set(text!, code = known.size);
    codes[row] = code;
  }
  return { type: "text", codes, dictionary: [...known.keys()] };
}

/**
 * A column of these vectors, which all have the same width.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { denseColumn } from "perspec";
 *
 * const { rows, width } = denseColumn([[1, 2, 3], [4, 5, 6]]);
 * assert.deepEqual([rows, width], [2, 3]);
 * ```
 */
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
