import type { Table } from "@perspec/table";
import { joinRows } from "../rows.ts";

/** Rows in this process. */
export interface LocalFrame {
  readonly rows: number;
  readonly rowIds: Uint32Array;
  readonly table: Table;
  /** The row ids in each of Spark's partitions, before any stage left rows out. */
  readonly partitions: readonly Uint32Array[];
  /** All of the experiment's rows after the same stages, where runs share them. */
  readonly whole?: Table;
}

/** All rows of a table, by default as one partition. */
export function tableFrame(
  table: Table,
  partitions: readonly Uint32Array[] = [table.rowIds],
): LocalFrame {
  return { rows: table.rows, rowIds: table.rowIds, table, partitions };
}

/** Some rows of a table whose row ids are its positions. They are taken when they are first read. */
export class SubsetFrame implements LocalFrame {
  private taken?: Table;

  constructor(
    readonly whole: Table,
    readonly partitions: readonly Uint32Array[],
    readonly rowIds: Uint32Array = joinRows(partitions),
  ) {}

  get rows(): number {
    return this.rowIds.length;
  }

  get table(): Table {
    return this.taken ??= this.whole.take(this.rowIds);
  }
}
