import { z } from "zod";
import { UserError } from "@perspec/diagnostics";
import { defineLoop } from "@perspec/plugin";
import { rowRange } from "@perspec/table";

export const testFile = defineLoop({
  name: "testFile",
  description: "Fits on all rows and scores on those of another file. It takes what data takes; " +
    "types and widths come from the training data.",
  // The other options are the reader's, which checks them.
  options: z.looseObject({
    path: z.string().min(1).describe("The test file, relative to the experiment file."),
    format: z.string().optional().describe("The name of its reader. Default: detected."),
  }),
  check: (testData) => ({ runs: 1, testData }),
  prepare({ table, dataRows }) {
    if (table.rows > dataRows) return { dataRows, rows: table.rows };
    throw new UserError({
      code: "empty-test-file",
      message: "The test file has no rows",
      hint: "Name a file with labelled rows, or use holdout.",
      option: ["path"],
    });
  },
  split: ({ dataRows, rows }) => ({
    train: [rowRange(0, dataRows)],
    test: rowRange(dataRows, rows),
  }),
});
