import { z } from "zod";
import { columnsOption, defineStage } from "@perspec/plugin";
import { distinctRows } from "./rows/distinct.ts";

/** Spark's `dropDuplicates`, which does not promise which of equal rows it keeps. */
export const dropDuplicates = defineStage({
  name: "dropDuplicates",
  description: "Keeps only the first of the rows that are equal.",
  options: z.strictObject({
    columns: columnsOption({
      description: "The columns to compare. Default: every column, the label too.",
      default: "every",
    }),
  }),
  skipAtPrediction: true,

  schema(input, { columns }, context) {
    if (columns.length === 0) {
      context.error({
        code: "no-columns",
        message: "There is no column to compare",
        hint: "Name the columns.",
        option: ["columns"],
      });
    }
    return input;
  },

  transform(table, _, { columns }) {
    const kept = distinctRows(columns.map((name) => table.column(name)), table.rows);
    return kept.length === table.rows ? table : table.take(kept);
  },
});
