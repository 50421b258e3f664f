/** The option `infinite`, by which `impute` and `dropMissing` treat infinities as missing. */
import { z } from "zod";
import type { OnnxColumn, OnnxGraph } from "@perspec/plugin";
import type { Table } from "@perspec/table";

export const infiniteOption = z.boolean().optional().describe(
  "Count infinite numbers as missing too. Default: false.",
);

interface InfiniteOptions {
  readonly columns: readonly string[];
  readonly infinite?: boolean;
}

/** The table with NaN for each infinity in the named columns of numbers, if the options say so. */
export function withoutInfinities(table: Table, { columns, infinite }: InfiniteOptions): Table {
  if (!infinite) return table;
  return table.withAll(columns.flatMap((name) => {
    const column = table.has(name) ? table.column(name) : undefined;
    if (column?.type !== "number") return [];
    let cleaned: Float64Array | undefined;
    for (let row = 0; row < table.rows; row++) {
      if (Math.abs(column.values[row]) === Infinity) (cleaned ??= table.numbers(name))[row] = NaN;
    }
    return cleaned ? [[name, { ...column, values: cleaned }] as const] : [];
  }));
}

/** Whether each row of a column in an ONNX graph counts as missing. */
export function missingInGraph(
  graph: OnnxGraph,
  column: OnnxColumn,
  { infinite }: InfiniteOptions,
): string {
  if (!infinite || column.type !== "number") return graph.isMissing(column);
  return graph.add("IsNaN", [graph.add("Sub", [column.tensor, column.tensor])]);
}
