import { z } from "zod";
import { quoted } from "@perspec/diagnostics";
import { columnsOption, defineStage } from "@perspec/plugin";
import { type Column, isMissing, missingCount, rowsWhere } from "@perspec/table";
import { fieldsNamed } from "./fields.ts";
import { infiniteOption, missingInGraph, withoutInfinities } from "./infinite.ts";

/** Spark's `na.drop`. */
export const dropMissing = defineStage({
  name: "dropMissing",
  description: "Leaves out the rows that have a missing value.",
  rowIndependent: true,
  options: z.strictObject({
    columns: columnsOption({
      description: "The columns to look in. Default: every column, the label too.",
      default: "every",
    }),
    infinite: infiniteOption,
  }),
  perColumn: true,

  schema(input, { columns }, context) {
    for (const { name, empty } of fieldsNamed(input, columns)) {
      if (!empty) continue;
      context.error({
        code: "empty-column",
        data: { column: name },
        message: `dropMissing would leave no row, because ${quoted(name)} has no value in any`,
        hint: "Remove that column with drop first, or list the others under columns.",
      });
    }
    return input;
  },

  transform(table, _, options) {
    const source = withoutInfinities(table, options);
    const incomplete: Column[] = [];
    for (const name of options.columns) {
      const column = source.has(name) ? source.column(name) : undefined;
      if (column && missingCount(column) > 0) incomplete.push(column);
    }
    if (incomplete.length === 0) return table;
    const isComplete = (row: number): boolean =>
      !incomplete.some((column) => isMissing(column, row));
    return table.take(rowsWhere(table.rows, isComplete));
  },

  toOnnx(graph, _, options) {
    for (const name of options.columns) {
      const column = graph.columns.get(name);
      if (column) graph.reject(missingInGraph(graph, column, options));
    }
  },
});
