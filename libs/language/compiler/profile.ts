import type { Location, Warning } from "@perspec/diagnostics";
import type { Dataset, Label, ReadingRecord } from "@perspec/plugin";
import { type Column, rowLoops, type Schema } from "@perspec/table";

/** More classes than this are an error, such as an id or an amount taken for the label. */
export const MAX_CLASSES = 1000;

/** All that the compiler needs to know of the data. An engine may gather it on a cluster. */
export interface DataProfile {
  readonly schema: Schema;
  readonly rows: number;
  /** How many rows have each label, in any order. It may be cut off after 1,001 labels. */
  readonly labelCounts: readonly (readonly [Label, number])[];
  /** Where a cell is, by its entry in `Table.rowIds`. */
  readonly locate?: (row: number, column?: string) => Location | undefined;
  readonly warnings: readonly Warning[];
  readonly reading?: ReadingRecord;
}

function countLabels(column: Column): [Label, number][] {
  if (column.type === "vector") return [];
  if (column.type === "text") {
    const counts = rowLoops.countCodes(column.codes, column.dictionary.length);
    const found: [Label, number][] = [];
    for (let code = 0; code < counts.length && found.length <= MAX_CLASSES; code++) {
      if (counts[code] > 0) found.push([column.dictionary.at(code)!, counts[code]]);
    }
    return found;
  }
  const { type, values } = column;
  const counts = new Map<number, number>();
  for (let row = 0; row < values.length && counts.size <= MAX_CLASSES; row++) {
    const value = values[row];
    if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return Array.from(counts, ([value, count]) => [type === "boolean" ? value === 1 : value, count]);
}

/** The profile of data that was read here. The label column need not exist. */
export function profileDataset(
  dataset: Pick<Dataset, "table" | "schema"> & Partial<Dataset>,
  labelColumn: string,
): DataProfile {
  const { table, schema, warnings = [], reading } = dataset;
  return {
    schema,
    rows: table.rows,
    labelCounts: table.has(labelColumn) ? countLabels(table.column(labelColumn)) : [],
    locate: (row, column) => dataset.locate?.(row, column),
    warnings,
    reading,
  };
}
