import { type Column, type ColumnType, missingCount } from "./column.ts";
import type { Table } from "./table.ts";

/** What is known of a column without looking at its rows. */
export interface Field {
  readonly name: string;
  readonly type: ColumnType;
  /** A vector's width, where it is known. If a stage learns it: as learned from all rows. */
  readonly width?: number;
  /** A vector's width by the columns that it was assembled from. */
  readonly shares?: readonly { readonly name: string; readonly width?: number }[];
  /** How many distinct texts, or category indices, all the rows hold. */
  readonly categories?: number;
  /** How many rows have no value. Known only for a column that is still as it was read. */
  readonly missing?: number;
  /** No row has a value. */
  readonly empty?: boolean;
  /** For text that is nearly all numbers: the first cell that is not, and its row as read. */
  readonly notNumber?: { readonly row: number; readonly text: string };
  /** The cells that count as missing, where not the usual ones. New rows are read by them too. */
  readonly missingMarkers?: readonly string[];
  /** For a column that a stage makes: those it is computed from. Default: all the stage names. */
  readonly from?: readonly string[];
}

export type Schema = readonly Field[];

/** The field that describes a column of a table. */
function fieldOf(name: string, column: Column, rows: number): Field {
  const missing = missingCount(column);
  const field = { name, type: column.type, missing, empty: rows > 0 && missing === rows };
  if (column.type === "vector") return { ...field, width: column.width };
  if (column.type === "text") return { ...field, categories: column.dictionary.length };
  const categories = column.type === "number" ? column.categories : undefined;
  return categories === undefined ? field : { ...field, categories };
}

/** The schema of a table, with its missing values counted. */
export function schemaOf(table: Table): Schema {
  return table.names.map((name) => fieldOf(name, table.column(name), table.rows));
}

/** A schema with fields replaced in place, or added at the end: the twin of `Table.with`. */
export function withFields(schema: Schema, ...fields: Field[]): Schema {
  const byName = new Map(schema.map((field) => [field.name, field]));
  for (const field of fields) byName.set(field.name, field);
  return [...byName.values()];
}
