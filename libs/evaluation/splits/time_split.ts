import { z } from "zod";
import { DATE_ORDERS, DEFAULT_FIRST_YEAR } from "@perspec/dates";
import { counted, UserError } from "@perspec/diagnostics";
import { cutWindows, type Window } from "@perspec/folds";
import { columnOption, defineLoop } from "@perspec/plugin";
import { gather, type Numbers, rowRange, type Table, toShared } from "@perspec/table";
import { collectParts, cumulativeShares, PART, weightsOption } from "./parts.ts";
import { sortByKey } from "./row_order/sort_by_keys.ts";
import { rowTimes } from "./time/row_times.ts";

const DEFAULT_WINDOWS = 5;

/** The windows of one run. */
type Windows = { readonly [Part in keyof typeof PART]?: Window };

const options = z.strictObject({
  column: columnOption({ types: ["number", "text"] }).optional()
    .describe("The column of numbers or dates that orders the rows."),
  rowOrder: z.literal(true).optional()
    .describe("In place of column: the rows are in the order of time already."),
  weights: weightsOption.optional()
    .describe("One run: the relative sizes of the training, (validation) and test part."),
  k: z.int().min(1).optional()
    .describe(`Tests on k windows, each after all earlier rows. Default: ${DEFAULT_WINDOWS}.`),
  gap: z.int().min(0).default(0).describe("How many rows to leave out before each later part."),
  dateOrder: z.enum(DATE_ORDERS).optional()
    .describe("How to read a date such as 03/04/05, where the column does not show it."),
  firstYear: z.int().min(1).max(9900).optional().describe(
    `The first of the hundred years that two digits can mean. Default: ${DEFAULT_FIRST_YEAR}.`,
  ),
});

/** For each run, the positions at which its parts end. Those of `k` are scikit-learn's. */
function partEnds(
  rows: number,
  { weights, k = DEFAULT_WINDOWS }: z.output<typeof options>,
): number[][] {
  // The margin keeps 0.7 of 10 rows from rounding down to 6.
  if (weights) return [cumulativeShares(weights).map((share) => Math.floor(rows * share + 1e-6))];
  const size = Math.floor(rows / (k + 1));
  return Array.from({ length: k }, (_, i) => [rows - (k - i) * size, rows - (k - i - 1) * size]);
}

function nameWindows([training, ...later]: readonly Window[]): Windows {
  return { training, test: later.at(-1), ...later.length > 1 && { validation: later[0] } };
}

function readTimes(table: Table, { column, ...dates }: z.output<typeof options>): Numbers {
  return column === undefined ? rowRange(0, table.rows) : rowTimes(table, column, dates);
}

export const timeSplit = defineLoop({
  name: "timeSplit",
  description: "Trains on earlier rows and tests on later ones: once by weights, or in k growing " +
    "windows as scikit-learn's TimeSeriesSplit does. Rows of one time stay together.",
  options,
  check({ column, rowOrder, weights, k }, context) {
    if ((column === undefined) === (rowOrder === undefined)) {
      context.error({
        code: rowOrder ? "conflicting-options" : "missing-option",
        data: { subject: "column" },
        message: "timeSplit needs either column or rowOrder",
        hint: "Name the column of times, or set rowOrder: true if the rows are in that order.",
      });
    }
    if (weights && k !== undefined) {
      context.error({
        code: "conflicting-options",
        data: { subject: "k" },
        message: "timeSplit takes weights or k, but not both",
        hint: "Keep weights for one split, or k for growing windows.",
        option: ["k"],
      });
    }
    return {
      runs: weights ? 1 : k ?? DEFAULT_WINDOWS,
      resampling: "sequential",
      timeColumn: column,
      hasValidation: weights?.length === 3,
    };
  },
  structure: (table, options) => ({ times: readTimes(table, options), gap: options.gap }),
  prepare({ table, dataRows: rows }, options) {
    const { gap, weights } = options;
    const times = readTimes(table, options);
    const order = sortByKey(rowRange(0, rows), times);
    const sorted = gather(times, order);
    const runs = partEnds(rows, options).map((ends) => nameWindows(cutWindows(ends, gap, sorted)));
    const empty = runs.flatMap((windows) => Object.entries(windows)).find(([, [start, end]]) =>
      end <= start
    );
    if (!empty) return { order: toShared(order), runs };
    const distinct = new Set(times).size;
    throw new UserError({
      code: "empty-part",
      data: { subject: empty[0], rows, times: distinct },
      message: `Splitting ${counted(rows, "row")} with ${counted(distinct, "distinct time")} ` +
        `leaves a ${empty[0]} part empty`,
      hint:
        `${weights ? "Give that part more weight" : "Lower k"}${
          gap > 0 ? ", or lower gap" : ""
        }. ` +
        "Rows of one time are never split.",
      option: [weights ? "weights" : "k"],
    });
  },
  split({ order, runs }, run, { weights }) {
    const parts = new Int8Array(order.length).fill(-1);
    for (const [name, [start, end]] of Object.entries(runs[run])) {
      for (let i = start; i < end; i++) parts[order[i]] = PART[name as keyof Windows];
    }
    return { ...!weights && { fold: run }, ...collectParts(parts, "validation" in runs[run]) };
  },
});
