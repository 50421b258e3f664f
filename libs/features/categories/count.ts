import { quoted, UserError } from "@perspec/diagnostics";
import { type Column, compareText, type Table, type VectorColumn } from "@perspec/table";
import type { Order } from "./options.ts";

/** One value of a text, number or boolean column. */
export type Category = string | number | boolean;

export type ScalarColumn = Exclude<Column, VectorColumn>;
export const SCALAR_TYPES = ["text", "number", "boolean"] as const;

export interface Tally {
  readonly category: Category;
  readonly count: number;
}

/** A column that the compiler has checked against `SCALAR_TYPES`. */
export function scalarColumn(table: Table, name: string): ScalarColumn {
  const column = table.column(name);
  if (column.type === "vector") throw new TypeError(`Column ${quoted(name)} holds vectors`);
  return column;
}

/** For a column that has nothing to learn from in these rows. */
export function noValues(name: string): UserError {
  return new UserError({
    message: `The column ${quoted(name)} has no value in any training row`,
    hint: "Leave it out of columns.",
  });
}

function tally(column: ScalarColumn): Tally[] {
  if (column.type === "text") {
    const { codes, dictionary } = column;
    const counts = new Uint32Array(dictionary.length);
    for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) counts[codes[row]]++;
    const tallies: Tally[] = [];
    counts.forEach((count, code) => {
      if (count > 0) tallies.push({ category: dictionary.at(code)!, count });
    });
    return tallies;
  }
  const { type, values } = column;
  const counts = new Map<number, number>();
  for (let row = 0; row < values.length; row++) {
    counts.set(values[row], (counts.get(values[row]) ?? 0) + 1);
  }
  counts.delete(NaN);
  return Array.from(counts, ([value, count]) => ({
    category: type === "boolean" ? value === 1 : value,
    count,
  }));
}

/** How often each value occurs. Missing values are not counted, and there must be another. */
export function countCategories(table: Table, name: string): Tally[] {
  const tallies = tally(scalarColumn(table, name));
  if (tallies.length === 0) throw noValues(name);
  return tallies;
}

/** Java writes very large and very small doubles with an exponent, as in `2.5E7`. */
function doubleText(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || size === Infinity || (size >= 1e-3 && size < 1e7)) return String(value);
  const [digits, exponent] = value.toExponential().split("e");
  return `${digits.includes(".") ? digits : `${digits}.0`}E${Number(exponent)}`;
}

/** A column's values in the order of Spark's StringIndexer, which compares numbers as text too. */
export function orderedCategories(table: Table, name: string, order: Order): Category[] {
  const tallies = countCategories(table, name);
  const doubles = tallies.some(({ category }) =>
    typeof category === "number" && category % 1 !== 0
  );
  const byText = tallies
    .map(({ category, count }) => ({
      category,
      count,
      text: doubles ? doubleText(category as number) : String(category),
    }))
    .sort((a, b) => compareText(a.text, b.text));
  // Sorting is stable, so equal counts stay in text order.
  if (order === "frequencyDesc") byText.sort((a, b) => b.count - a.count);
  if (order === "frequencyAsc") byText.sort((a, b) => a.count - b.count);
  if (order === "alphabetDesc") byText.reverse();
  return byText.map(({ category }) => category);
}
