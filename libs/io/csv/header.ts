import { listed, quoted } from "@perspec/diagnostics";
import type { Schema } from "@perspec/table";
import { isGap, isNumber } from "../columns/spelling.ts";
import type { Findings } from "../findings.ts";

type Row = readonly string[];

export function filledCount(row: Row): number {
  return row.filter((cell) => cell.trim() !== "").length;
}

function valuesIn(rows: readonly Row[], column: number): string[] {
  return rows.map((row) => row[column] ?? "").filter((cell) => !isGap(cell));
}

function isValue(cell: string): boolean {
  return isNumber(cell) || /^(true|false)$/i.test(cell);
}

/** Whether some cell of a row is a word above a column of numbers. */
export function namesNumbers(row: Row, below: readonly Row[]): boolean {
  const amongValues = row.some(isValue);
  return row.some((cell, column) => {
    // Among numbers, `12kg` is a slip and no name.
    if (isGap(cell) || isValue(cell) || (amongValues && /^\P{L}*\d/u.test(cell))) return false;
    const values = valuesIn(below, column);
    return values.filter(isValue).length > values.length / 2 && !values.includes(cell);
  });
}

/** Columns may be numbered, as pandas does it, or named after years. */
function countsColumns(row: Row, below: readonly Row[]): boolean {
  const columns = row.flatMap((cell, column) => isNumber(cell) ? [column] : []);
  const start = Number(row[columns[0]]);
  const usualStart = start === 0 || (start === 1 && columns.length > 2) || start >= 1900;
  const counts = columns.every((column, i) => row[column] === String(start + i));
  if (columns.length < 2 || !usualStart || !counts || below.length === 0) return false;
  return columns.length > 3 || row.some((cell) => !isNumber(cell)) ||
    columns.every((column) => valuesIn(below, column).some((cell) => /[.,]/.test(cell)));
}

/** Whether a row is more likely the names of the columns than their first values. */
export function isHeader(row: Row, below: readonly Row[], like?: Schema): boolean {
  const known = new Set(like?.map((field) => field.name));
  const named = row.map((cell) => cell.trim()).filter((cell) => known.has(cell));
  if (named.some((cell) => !isNumber(cell)) || named.length > row.length / 2) return true;
  if (namesNumbers(row, below)) return true;
  const words = row.flatMap((cell, column) => isGap(cell) || isValue(cell) ? [] : [column]);
  // A copy of the whole row may be the header again, in files that were joined.
  const others = below.filter((other) => other.some((cell, column) => cell !== row[column]));
  const recurring = words.filter((column) => others.some((other) => other[column] === row[column]));
  if (row.some(isValue)) return recurring.length === 0 && countsColumns(row, below);
  if (like?.length === row.length && like.every(({ type }) => type === "text")) return false;
  return recurring.length === 0 || recurring.length < words.length / 2;
}

/** Whether the row below a header holds units, more names or a rule, and so is no data. */
export function isSecondHeader(row: Row, below: readonly Row[]): boolean {
  if (below.length < 3 || row.length < 2 || row.some(isValue)) return false;
  if (row.every((cell) => /^[-=:]*$/.test(cell)) && row.some((cell) => cell.length > 2)) {
    return true;
  }
  const aboveNumbers = row.filter((_, column) => {
    const values = valuesIn(below, column);
    return values.length > 0 && values.every(isNumber);
  });
  const words = aboveNumbers.filter((cell) => !isGap(cell));
  if (aboveNumbers.length < 2 || words.length === 0) return false;
  if (words.some((word) => /^\P{L}*\d/u.test(word))) return false;
  // A row of data may say `unknown` for all its numbers, but then it has other cells too.
  return new Set(words).size > 1 || words.length === row.filter((cell) => !isGap(cell)).length;
}

/** The name that Spark gives a column that has none. */
export function defaultName(column: number): string {
  return `_c${column}`;
}

/** A header's cells as names that are all there and all different. */
export function distinctNames(header: Row, findings: Findings): string[] {
  const wanted = header.map((cell, column) => cell.trim() || defaultName(column));
  const written = new Set(wanted);
  const copies = new Map<string, number>();
  const renamed: string[] = [];
  const names = wanted.map((name) => {
    let copy = (copies.get(name) ?? 0) + 1;
    while (copy > 1 && written.has(`${name}_${copy}`)) copy++;
    copies.set(name, copy);
    if (copy === 1) return name;
    renamed.push(quoted(`${name}_${copy}`));
    return `${name}_${copy}`;
  });
  if (renamed.length > 0) findings.note(`Renamed repeated column names: ${listed(renamed)}.`);
  return names;
}
