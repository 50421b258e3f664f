import type { BooleanColumn, NumberColumn, TextColumn } from "./column.ts";
import { type VectorColumn, vectorColumn } from "./vector.ts";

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
