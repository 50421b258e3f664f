import { z } from "zod";
import { DATE_ORDERS, DEFAULT_FIRST_YEAR } from "@perspec/dates";
import { counted, UserError } from "@perspec/diagnostics";
import { columnOption, defineLoop } from "@perspec/plugin";
import { type Numbers, rowRange, toShared } from "@perspec/table";
import { collectParts, cumulativeShares, INNER_RUNS, PART, weightsOption } from "./parts.ts";
import { sortByKey } from "./row_order/sort_by_keys.ts";
import { rowTimes } from "./time/row_times.ts";

const DEFAULT_WINDOWS = 5;

/** A range of positions in the order of time. The end is excluded. */
type Window = readonly [start: number, end: number];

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

/** Each boundary moves back to the first row of its time, so that such rows stay together. */
function cutWindows(
  ends: readonly number[],
  gap: number,
  order: Uint32Array,
  times: Numbers,
): Windows {
  function align(position: number): number {
    while (position > 0 && times[order[position]] === times[order[position - 1]]) position--;
    return position;
  }
  const starts = [0, ...ends.map(align)];
  const windows = ends.map((_, i): Window => [
    starts[i],
    i === ends.length - 1 ? starts[i + 1] : align(starts[i + 1] - gap),
  ]);
  return {
    training: windows[0],
    test: windows.at(-1),
    ...ends.length > 2 && { validation: windows[1] },
  };
}

export const timeSplit = defineLoop({
  name: "timeSplit",
  description: "Trains on earlier rows and tests on later ones: once by weights, or in k growing " +
    "windows as scikit-learn's TimeSeriesSplit does. Rows of one time stay together.",
  options,
  check({ weights, k, ...shared }, context) {
    const { column, rowOrder } = shared;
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
      innerLoop: { name: "timeSplit", options: { ...shared, k: INNER_RUNS } },
    };
  },
  prepare({ table, dataRows: rows }, options) {
    const { column, gap, weights } = options;
    const times = column === undefined ? rowRange(0, rows) : rowTimes(table, column, options);
    const order = sortByKey(rowRange(0, rows), times);
    const runs = partEnds(rows, options).map((ends) => cutWindows(ends, gap, order, times));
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
