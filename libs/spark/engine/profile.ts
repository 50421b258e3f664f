import type { DataProfile } from "@perspec/compiler";
import { quoted, type Warning } from "@perspec/diagnostics";
import { datasetOfRows } from "@perspec/io";
import type { Cell, ColumnType, Field } from "@perspec/table";
import type { Reading } from "./reading.ts";

interface FoundColumn {
  readonly name: string;
  readonly type: ColumnType;
  readonly width: number;
  readonly missing: number;
  readonly categories?: number;
  /** The distinct texts, where they are few. */
  readonly texts?: readonly string[];
  /** `share` is that of the cells that are numbers. */
  readonly notNumber: (NonNullable<Field["notNumber"]> & { readonly share: number }) | null;
}

/** What the driver found in the data. In `head`, a vector is its entries, as index and value. */
export interface Found extends Pick<DataProfile, "rows" | "labelCounts"> {
  readonly columns: readonly FoundColumn[];
  readonly head: readonly (readonly (Exclude<Cell, number[]> | [number, number][])[])[];
}

const NEARLY_ALL = 0.8;

function fieldOf(column: FoundColumn, rows: number, { sampled }: Reading): Field {
  const { name, type, width, missing, categories, notNumber } = column;
  const missingMarkers = sampled.find((field) => field.name === name)?.missingMarkers;
  return {
    name,
    type,
    missing,
    empty: missing === rows,
    ...type === "vector" && { width },
    ...type === "text" && { categories },
    ...notNumber && { notNumber: { row: notNumber.row, text: notNumber.text } },
    ...missingMarkers && { missingMarkers },
  };
}

function* doubtsAbout(
  { name, texts = [], notNumber }: FoundColumn,
  field: Field,
): Iterable<Warning> {
  const { warnings } = datasetOfRows(texts.map((text) => ({ [name]: text })));
  yield* warnings.filter(({ code }) => code === "similar-categories");
  if (!notNumber || notNumber.share < NEARLY_ALL || field.missingMarkers?.includes("")) return;
  yield {
    code: "not-a-number",
    message: `Column ${quoted(name)} is read as text, because ${quoted(notNumber.text)} in row ` +
      `${notNumber.row} is not a number. Correct such cells, list them under missing, or declare ` +
      "the column under types.",
  };
}

/** The profile that the local engine would have made of the same data. */
export function profileFrom({ rows, columns, labelCounts }: Found, reading: Reading): DataProfile {
  const schema = columns.map((column) => fieldOf(column, rows, reading));
  const doubts = columns.flatMap((column, i) =>
    column.texts?.length || column.notNumber ? [...doubtsAbout(column, schema[i])] : []
  );
  return { rows, schema, labelCounts, warnings: [...reading.warnings, ...doubts] };
}

export function textsFrom({ columns }: Found): Map<string, readonly string[]> {
  return new Map(columns.flatMap(({ name, texts }) => texts?.length ? [[name, texts]] : []));
}

/** The first rows, with their vectors written out. */
export function headFrom({ head, columns }: Found): Cell[][] {
  return head.map((row) =>
    row.map((cell, i) => {
      if (!Array.isArray(cell)) return cell;
      const vector = new Array<number>(columns[i].width).fill(0);
      for (const [index, value] of cell) vector[index] = value;
      return vector;
    })
  );
}
