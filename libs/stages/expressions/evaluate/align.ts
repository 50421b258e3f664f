/** Lines up the arguments of a call, so that it is computed as few times as possible. */
import type { Numbers } from "@perspec/table";
import { flatItems, itemIndex, type Items, type Vector } from "./vector.ts";

/** Arguments that share their indexing. Each has `length` items, or only one if it is constant. */
export interface Aligned {
  readonly args: readonly Items[];
  readonly length: number;
  readonly indexing: Vector["indexing"];
}

/** A key for each row, from 0 up to `count`, which is `values[row] - least`. */
interface Keys {
  readonly values: Numbers;
  readonly least: number;
  readonly count: number;
}

/** A vector's codes, or else its numbers if they are whole. */
function integerKeys({ items, indexing }: Vector): Keys | undefined {
  if (typeof indexing !== "string") return { values: indexing, least: -1, count: items.length };
  if (Array.isArray(items)) return undefined;
  let [least, most] = [Infinity, -Infinity];
  for (let row = 0; row < items.length; row++) {
    const value = items[row];
    if (!Number.isSafeInteger(value)) return undefined;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { values: items, least, count: most - least + 1 };
}

/** Gives a code to each combination of values that occurs, unless more are possible than rows. */
function groupRows(vectors: readonly Vector[], rows: number) {
  const keys = vectors.map(integerKeys);
  if (rows === 0 || !keys.every((key) => key !== undefined)) return undefined;
  const combinations = keys.reduce((product, { count }) => product * count, 1);
  if (combinations > rows) return undefined;
  const codes = new Int32Array(rows);
  for (const { values, least, count } of keys) {
    for (let row = 0; row < rows; row++) codes[row] = codes[row] * count + (values[row] - least);
  }
  const groups = new Int32Array(combinations).fill(-1);
  // No row has the code -1, but it needs an item.
  const firstRows = [0];
  for (let row = 0; row < rows; row++) {
    if (groups[codes[row]] < 0) groups[codes[row]] = firstRows.push(row) - 2;
    codes[row] = groups[codes[row]];
  }
  return { codes, firstRows };
}

function itemsAt(vector: Vector, rows: readonly number[]): Items {
  const { items } = vector;
  return Array.isArray(items)
    ? rows.map((row) => items[itemIndex(vector, row)])
    : Float64Array.from(rows, (row) => items[itemIndex(vector, row)]);
}

/** With `isCostly`, rows with equal arguments are found first, and computed only once. */
export function align(vectors: readonly Vector[], rows: number, isCostly: boolean): Aligned {
  const varying = vectors.filter(({ indexing }) => indexing !== "constant");
  const each = (items: (vector: Vector) => Items): Items[] =>
    vectors.map((vector) => vector.indexing === "constant" ? vector.items : items(vector));
  const { indexing = "constant", items: { length } = [0] } = varying[0] ?? {};
  const isShared = varying.every((other) =>
    other.indexing === indexing && other.items.length === length
  );
  if (isShared && indexing !== "flat") {
    return { args: each(({ items }) => items), length, indexing };
  }
  const groups = isCostly ? groupRows(varying, rows) : undefined;
  if (!groups) {
    return { args: each((vector) => flatItems(vector, rows)), length: rows, indexing: "flat" };
  }
  const { codes, firstRows } = groups;
  return {
    args: each((vector) => itemsAt(vector, firstRows)),
    length: firstRows.length,
    indexing: codes,
  };
}

/** `index & indexMask(items)` is the index itself, or 0 where the items are one constant. */
export function indexMask(items: Items): number {
  return items.length === 1 ? 0 : -1;
}
