import { z } from "zod";
import { columnsOption, defineStage } from "@perspec/plugin";

/** Spark's `drop`. */
export const drop = defineStage({
  name: "drop",
  description: "Removes columns.",
  rowIndependent: true,
  options: z.strictObject({ columns: columnsOption({ description: "The columns to remove." }) }),
  perColumn: true,
  schema(input, { columns }) {
    const removed = new Set(columns);
    return input.filter(({ name }) => !removed.has(name));
  },
  transform: (table, _, { columns }) => table.drop(columns),
  toOnnx(graph, _, { columns }) {
    for (const name of columns) graph.columns.delete(name);
  },
});
