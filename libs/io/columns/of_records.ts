import { rowRange, type Schema, Table } from "@perspec/table";
import type { Dataset } from "@perspec/plugin";
import { checkColumnCount, checkTableSize } from "../limits.ts";
import { bindingFields } from "./conform.ts";
import { columnOfValues } from "./of_values.ts";

export type Row = Readonly<Record<string, unknown>>;

/** Whether a value is an object of named cells. */
export function isRow(value: unknown): value is Row {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * A table of objects, with a column for each key that `wants` lets through, in order of appearance.
 * `locate` counts rows from `firstRow`.
 */
export function tableOfRecords(
  rows: readonly Row[],
  locate: Dataset["locate"],
  { like, wants, firstRow = 0 }: {
    like?: Schema;
    wants?(name: string): boolean;
    firstRow?: number;
  },
): Table {
  const cells = new Map<string, unknown[]>();
  rows.forEach((row, i) => {
    for (const name of Object.keys(row)) {
      let column = cells.get(name);
      if (!column) {
        if (wants && !wants(name)) continue;
        const location = locate(firstRow + i);
        checkColumnCount(cells.size + 1, location);
        checkTableSize(rows.length, 16 * rows.length * cells.size, location.file);
        cells.set(name, column = new Array(rows.length));
      }
      column[i] = row[name];
    }
  });
  const fields = bindingFields(like);
  const at: Dataset["locate"] = (row, name) => locate(firstRow + row, name);
  return Table.of(
    Array.from(
      cells,
      ([name, values]) => [name, columnOfValues(name, values, at, !fields.has(name))],
    ),
    rowRange(firstRow, firstRow + rows.length),
  );
}
