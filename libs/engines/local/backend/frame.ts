import type { Table } from "@perspec/table";
import { joinRows } from "../rows.ts";

/** Rows in this process. */
export interface LocalFrame {
  readonly rows: number;
  readonly table: Table;
  /** The row ids in each of Spark's partitions, before any stage left rows out. */
  readonly partitions: readonly Uint32Array[];
  /** All of the experiment's rows after the same stages, where runs share them. */
  readonly whole?: Table;
}

/** All rows of a table, as one partition. */
export function wholeFrame(table: Table): LocalFrame {
  return { rows: table.rows, table, partitions: [table.rowIds] };
}

/** The rows of a table at these positions, partition by partition. */
export function takeFrame(whole: Table, partitions: readonly Uint32Array[]): LocalFrame {
  const table = whole.take(joinRows(partitions));
  return { rows: table.rows, table, partitions, whole };
}

/** The same partitions, with the rows and columns that a stage or a filter left. */
export function withTable({ partitions }: LocalFrame, table: Table, whole?: Table): LocalFrame {
  return { rows: table.rows, table, partitions, whole };
}
