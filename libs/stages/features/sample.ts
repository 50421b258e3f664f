import { z } from "zod";
import { counted, UserError } from "@perspec/diagnostics";
import { defineStage } from "@perspec/plugin";
import { rowsWhere } from "@perspec/table";
import { seedOption, sparkDraws } from "./rows/draws.ts";

/** Spark's `sample` without replacement. With the same seed and partitions, it draws the same rows. */
export const sample = defineStage({
  name: "sample",
  description: "Keeps a random share of the rows: of all under prepare, else of the training rows.",
  rowIndependent: true,
  options: z.strictObject({
    fraction: z.number().gt(0).max(1).describe("Each row's probability of being kept."),
    seed: seedOption,
  }),
  skipAtPrediction: true,
  schema: (input) => input,
  reads: () => [],
  transform: (table) => table,

  transformTraining(table, _, { fraction, seed }, context) {
    const draws = sparkDraws(table.rows, seed, context);
    const kept = rowsWhere(table.rows, (row) => draws[row] < fraction);
    if (kept.length > 0 || table.rows === 0) return table.take(kept);
    throw new UserError({
      code: "no-rows-left",
      data: { stage: "sample", rows: table.rows },
      message: `sample drew none of ${counted(table.rows, "row")}`,
      hint: "Raise fraction.",
      option: ["fraction"],
    });
  },
});
