import { type Cell, forEachEntry, type Table, type VectorColumn } from "@perspec/table";

const HEAD_ROWS = 5;
/** A sparse vector may be millions wide. */
const MAX_ENTRIES = 1000;

function firstEntries(vector: VectorColumn, row: number): number[] {
  const entries = new Array<number>(Math.min(vector.width, MAX_ENTRIES)).fill(0);
  forEachEntry(vector, row, (index, value) => index < MAX_ENTRIES && (entries[index] = value));
  return entries;
}

/** The first rows of a table, to show. Wide vectors are cut short. */
export function previewRows(table: Table): Cell[][] {
  const head = table.head(HEAD_ROWS);
  return Array.from(head.rowIds, (_, row) =>
    head.names.map((name) => {
      const column = head.column(name);
      return column.type === "vector" ? firstEntries(column, row) : head.cell(row, name);
    }));
}
