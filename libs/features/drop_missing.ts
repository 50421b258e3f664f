import { z } from "zod";
import { quoted } from "@perspec/diagnostics";
import { columnsOption, defineStage } from "@perspec/plugin";
import { type Column, isMissing, missingCount, rowsWhere } from "@perspec/table";
import { fieldsNamed } from "./fields.ts";

/** Spark's `na.drop`. */
export const dropMissing = defineStage({
  name: "dropMissing",
  description: "Leaves out the rows that have a missing value.",
  options: z.strictObject({
    columns: columnsOption({
      description: "The columns to look in. Default: every column, the label too.",
      default: "every",
    }),
  }),
  perColumn: true,

  schema(input, { columns }, context) {
    for (const { name, empty } of fieldsNamed(input, columns)) {
      if (!empty) continue;
      context.error({
        message: `dropMissing would leave no row, because ${quoted(name)} has no value in any`,
        hint: "Remove that column with drop first, or list the others under columns.",
      });
    }
    return input;
  },

  transform(table, _, { columns }) {
    const gappy: Column[] = [];
    for (const name of columns) {
      const column = table.has(name) ? table.column(name) : undefined;
      if (column && missingCount(column) > 0) gappy.push(column);
    }
    if (gappy.length === 0) return table;
    const isWhole = (row: number): boolean => !gappy.some((column) => isMissing(column, row));
    return table.take(rowsWhere(table.rows, isWhole));
  },
});
