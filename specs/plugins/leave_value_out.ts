import { columnOption, defineLoop, UserError, z } from "perspec";

/** An example of an evaluation loop. It shows how a model does in a place or month that is new. */
export default defineLoop({
  name: "leaveValueOut",
  description: "Tests on the rows with each of these values in turn, and trains on the others.",
  options: z.strictObject({
    column: columnOption({ types: ["text"] }),
    values: z.array(z.string()).min(1).describe("A run for each."),
  }),

  check: ({ column, values }) => ({ runs: values.length, groupColumn: column }),

  // Each row's run, or -1. This is done once, and sent to every thread.
  prepare({ table }, { column, values }) {
    const runs = Int32Array.from(table.texts(column), (text) => values.indexOf(text!));
    const absent = values.findIndex((_, run) => !runs.includes(run));
    if (absent < 0) return runs;
    throw new UserError({
      code: "value-absent",
      message: `No row has the value "${values[absent]}"`,
      hint: "Remove it from the list.",
      option: ["values", absent],
    });
  },

  split(runs, run) {
    const rows = Uint32Array.from(runs.keys());
    return {
      train: [rows.filter((row) => runs[row] !== run)],
      test: rows.filter((row) => runs[row] === run),
    };
  },
});
