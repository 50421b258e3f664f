import { z } from "zod";
import { defineLoop } from "@perspec/plugin";
import { rowRange } from "@perspec/table";

export const training = defineLoop({
  name: "training",
  description: "Fits and scores on all rows. It shows that a model can learn, not how well it " +
    "does on new rows.",
  options: z.strictObject({}),
  check: () => ({ runs: 1, scoresTrainingRows: true }),
  prepare: ({ dataRows }) => dataRows,
  split: (rows) => ({ train: [rowRange(0, rows)], test: rowRange(0, rows) }),
});
