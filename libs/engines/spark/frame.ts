import type { Label } from "@perspec/plugin";
import {
  booleanColumn,
  type Column,
  type ColumnReading,
  type ColumnType,
  type Field,
  numberColumn,
  sparseColumn,
  Table,
  textColumn,
} from "@perspec/table";

/** One column of a frame. `id` is its name in Spark. */
export interface Slot {
  readonly name: string;
  readonly id: string;
  readonly type: ColumnType;
  readonly width: number;
  /** `share` is that of the cells that are numbers. */
  readonly not_number: (NonNullable<Field["notNumber"]> & { readonly share: number }) | null;
  readonly reading: ColumnReading | null;
}

/** Rows that stay on the cluster. */
export interface Frame {
  readonly handle: number;
  readonly rows: number;
  readonly columns: readonly Slot[];
}

type Entries = readonly (readonly [index: number, value: number])[];

/** A cell as the driver sends it. A vector is its stored entries. */
export type SentCell = Label | Entries | null;

export type ColumnShape = Pick<Field, "name" | "type" | "width">;

export function findSlot({ columns }: Frame, name: string): Slot {
  return columns.find((slot) => slot.name === name)!;
}

export function columnNames({ columns }: Frame): string[] {
  return columns.map(({ name }) => name);
}

function buildColumn({ type, width = 0 }: ColumnShape, cells: readonly SentCell[]): Column {
  if (type === "number") return numberColumn(cells as (number | null)[]);
  if (type === "boolean") return booleanColumn(cells as (boolean | null)[]);
  if (type === "text") return textColumn(cells as (string | null)[]);
  const missing: Entries = width > 0 ? [[0, NaN]] : [];
  const vectors = (cells as (Entries | null)[]).map((cell) => cell ?? missing).map((entries) => ({
    indices: entries.map(([index]) => index),
    values: entries.map(([, value]) => value),
  }));
  return sparseColumn(vectors, width);
}

/** A local table of cells from the driver, given column by column. */
export function buildTable(
  shapes: readonly ColumnShape[],
  cells: readonly (readonly SentCell[])[],
  rowIds: Uint32Array,
): Table {
  return Table.of(
    shapes.map((shape, i) => [shape.name, buildColumn(shape, cells[i] ?? [])]),
    rowIds,
  );
}
