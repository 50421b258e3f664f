import { grouped, quoted, UserError } from "@perspec/diagnostics";
import { codeArray, rowsWhere, type Table, type TextColumn } from "@perspec/table";
import { type Category, type ScalarColumn, scalarColumn } from "./count.ts";
import type { HandleInvalid } from "./options.ts";

/** Categories by index. A count stands for the whole numbers below it, which are their own index. */
export type Categories = readonly Category[] | number;

type Indices = { readonly length: number; [row: number]: number } & Iterable<number>;

const positionCache = new WeakMap<readonly Category[], ReadonlyMap<Category, number>>();

function positionsOf(categories: readonly Category[]): ReadonlyMap<Category, number> {
  let positions = positionCache.get(categories);
  if (!positions) {
    positions = new Map(categories.map((category, index) => [category, index]));
    positionCache.set(categories, positions);
  }
  return positions;
}

export function categoryCount(categories: Categories): number {
  return typeof categories === "number" ? categories : categories.length;
}

function lookUpText(
  { codes, dictionary }: TextColumn,
  positions: ReadonlyMap<Category, number>,
  out: Indices,
): void {
  const invalid = positions.size;
  const indexOf = (code: number): number =>
    code < 0 ? invalid : positions.get(dictionary.at(code)!) ?? invalid;
  if (codes.length <= dictionary.length) {
    for (let row = 0; row < codes.length; row++) out[row] = indexOf(codes[row]);
    return;
  }
  const byCode = Int32Array.from({ length: dictionary.length + 1 }, (_, i) => indexOf(i - 1));
  for (let row = 0; row < codes.length; row++) out[row] = byCode[codes[row] + 1];
}

/** Writes each row's index, or the count of categories for a missing or unknown value. */
function lookUp(column: ScalarColumn, categories: Categories, out: Indices): void {
  if (column.type === "text") {
    return lookUpText(column, positionsOf(categories as readonly Category[]), out);
  }
  const { type, values } = column;
  if (typeof categories === "number") {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      out[row] = value >>> 0 === value && value < categories ? value : categories;
    }
    return;
  }
  const positions = positionsOf(categories);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const category = type === "boolean" && !Number.isNaN(value) ? value === 1 : value;
    out[row] = positions.get(category) ?? categories.length;
  }
}

function invalidCell(table: Table, row: number, name: string, categories: Categories): UserError {
  const value = table.cell(row, name);
  const cell = { row: table.rowIds[row], column: name };
  if (value === null) {
    return new UserError({
      message: `A value of ${quoted(name)} is missing`,
      hint: "Set handleInvalid to keep or skip, or use impute or dropMissing first.",
      cell,
    });
  }
  const fault = typeof categories === "number"
    ? `is not a whole number from 0 to ${grouped(categories - 1)}, as in training`
    : "was not seen in training";
  return new UserError({
    message: `The value ${quoted(value)} of ${quoted(name)} ${fault}`,
    hint: "Set handleInvalid to keep (one extra category) or skip (leave such rows out).",
    cell,
  });
}

/** Turns a table's columns into indices, and deals with invalid values as `handleInvalid` says. */
export class Indexer {
  /** Marks the rows to leave out, once there is one. */
  private skipped?: Uint8Array;

  constructor(private readonly table: Table, private readonly handleInvalid: HandleInvalid) {}

  /** Each row's index, in an array that the caller may write to. */
  indices(name: string, categories: Categories): Indices {
    const { table, handleInvalid } = this;
    const invalid = categoryCount(categories);
    // Allocating a typed array would be most of the time that it takes to score a single row.
    const indices = table.rows === 1 ? [0] : codeArray(invalid + 1, table.rows);
    lookUp(scalarColumn(table, name), categories, indices);
    if (handleInvalid === "keep") return indices;
    for (let row = indices.indexOf(invalid); row >= 0; row = indices.indexOf(invalid, row + 1)) {
      if (handleInvalid === "error") throw invalidCell(table, row, name, categories);
      (this.skipped ??= new Uint8Array(table.rows))[row] = 1;
    }
    return indices;
  }

  /** The stage's output without the rows that `skip` leaves out. */
  withoutSkipped(output: Table): Table {
    const { skipped } = this;
    return skipped ? output.take(rowsWhere(output.rows, (row) => skipped[row] === 0)) : output;
  }
}
