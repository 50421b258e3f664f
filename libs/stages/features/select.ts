import { z } from "zod";
import { columnsOption, defineStage } from "@perspec/plugin";
import { Table } from "@perspec/table";
import { fieldsNamed } from "./fields.ts";

/** Spark's `select`. A stage that does not name the label cannot remove it. */
export const select = defineStage({
  name: "select",
  description: "Keeps only these columns, in this order, and the label.",
  rowIndependent: true,
  options: z.strictObject({ columns: columnsOption({ description: "The columns to keep." }) }),
  perColumn: true,
  schema: (input, { columns }) => fieldsNamed(input, [...new Set(columns)]),
  transform(table, _, { columns }) {
    const present = columns.filter((name) => table.has(name));
    return Table.of(present.map((name) => [name, table.column(name)]), table.rowIds);
  },
  toOnnx(graph, _, { columns }) {
    const kept = new Set(columns);
    for (const name of graph.columns.keys()) if (!kept.has(name)) graph.columns.delete(name);
  },
});
