import { type Column, type Numbers, textColumn, textsOf } from "@perspec/table";
import type { Scalar, SqlType } from "../expression.ts";

export type Items = Float64Array | (string | null)[];

/** The values of an expression for all rows. */
export interface Vector {
  readonly items: Items;
  /**
   * Which item a row has. `flat`: the one at its own position. `constant`: the only one. Otherwise
   * these are a text column's codes, and a row has item `code + 1`, so that -1 has an item too.
   */
  readonly indexing: "flat" | "constant" | Numbers;
}

export function newItems(isText: boolean, length: number): Items {
  return isText ? new Array<string | null>(length).fill(null) : new Float64Array(length);
}

export function constantVector(value: Scalar): Vector {
  return {
    items: typeof value === "number" ? Float64Array.of(value) : [value],
    indexing: "constant",
  };
}

export function itemIndex({ indexing }: Vector, row: number): number {
  return indexing === "flat" ? row : indexing === "constant" ? 0 : indexing[row] + 1;
}

export function toVector(column: Exclude<Column, { type: "vector" }>): Vector {
  if (column.type !== "text") {
    const { values } = column;
    const items = values instanceof Float64Array ? values : new Float64Array(values);
    return { items, indexing: "flat" };
  }
  const { codes, dictionary } = column;
  if (dictionary.length <= codes.length) {
    return { items: ([null] as (string | null)[]).concat(textsOf(dictionary)), indexing: codes };
  }
  return {
    items: Array.from(codes, (code) => code < 0 ? null : dictionary.at(code)!),
    indexing: "flat",
  };
}

/** An item for each row. */
export function flatItems({ items, indexing }: Vector, rows: number): Items {
  if (indexing === "flat") return items;
  if (Array.isArray(items)) {
    return Array.from(
      { length: rows },
      (_, row) => items[indexing === "constant" ? 0 : indexing[row] + 1],
    );
  }
  const flat = new Float64Array(rows);
  if (indexing === "constant") return flat.fill(items[0]);
  for (let row = 0; row < rows; row++) flat[row] = items[indexing[row] + 1];
  return flat;
}

/** The column for a vector of numbers, booleans or text. */
export function toColumn(vector: Vector, type: SqlType, rows: number): Column {
  const { items, indexing } = vector;
  if (!Array.isArray(items)) {
    const values = flatItems(vector, rows) as Float64Array;
    return type === "boolean" ? { type, values } : { type: "number", values };
  }
  const distinct = textColumn(items);
  if (indexing === "flat") return distinct;
  const codes = new Int32Array(rows);
  if (indexing === "constant") codes.fill(distinct.codes[0]);
  else for (let row = 0; row < rows; row++) codes[row] = distinct.codes[indexing[row] + 1];
  return { ...distinct, codes };
}
