import { z } from "zod";

export const DEFAULT_SHUFFLES = 5;

const labelColumn = z.string().describe("The column that holds each row's class.");

/** The keys of an experiment that are plain settings, and name no plugin. */
export const SETTINGS = z.strictObject({
  name: z.string().min(1).optional()
    .describe("The experiment's name in results. Default: the file's name."),
  label: z.union([
    labelColumn,
    z.strictObject({
      column: labelColumn.default("label"),
      positive: z.union([z.string(), z.number(), z.boolean()]).optional().describe(
        "The class that two-class models and metrics treat as positive. Default: the last.",
      ),
    }),
  ]).default("label").describe("The column to predict, or { column, positive }."),
  importance: z.union([
    z.boolean(),
    z.strictObject({
      shuffles: z.int().min(1).max(1000).default(DEFAULT_SHUFFLES)
        .describe("How often each column is shuffled in each run."),
    }),
  ]).default(false).describe(
    "Measures how much the first metric suffers when a column of the test rows is shuffled.",
  ),
});
