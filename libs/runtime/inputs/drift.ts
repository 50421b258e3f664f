import { counted, defineWarning, grouped, quoted } from "@perspec/diagnostics";
import type { InputStatistics } from "../trained_model.ts";
import { NumberSummary } from "./number_summary.ts";

type Range = readonly [min: number, max: number];

/** How a column of new rows differs from the training data. */
export type Drift =
  | { subject: "missing"; rows: number; of: number; trainedShare: number }
  | { subject: "scale"; range: Range; trainedRange: Range }
  | { subject: "categories"; rows: number; of: number };

/** A change of unit is rarely by less than this factor. */
const MIN_FACTOR = 8;
/** With this many values, a change of magnitude counts even within the training range. */
const MIN_VALUES = 10;
const MIN_UNSEEN_ROWS = 3;

function formatRange(range: Range): string {
  const [min, max] = range.map((value) => Number(value.toPrecision(6)));
  return min === max ? `is ${min}` : `runs from ${min} to ${max}`;
}

function describe(drift: Drift): string {
  if (drift.subject === "scale") {
    return `${formatRange(drift.range)} in the rows to score, but ${
      formatRange(drift.trainedRange)
    } in the training data. Check its unit and its decimal mark.`;
  }
  const where = `in ${grouped(drift.rows)} of ${counted(drift.of, "row")} to score`;
  if (drift.subject === "categories") {
    return `has an unseen category ${where}, so the model can make little use of it. ` +
      "Check that it is coded as in the training data.";
  }
  const percent = Number((100 * drift.trainedShare).toPrecision(2));
  return `is missing ${where}, but in ${percent > 0 ? `${percent}%` : "none"} of the training ` +
    "rows. Check that the column was filled in.";
}

export const inputDrift = defineWarning<Drift & { column: string }>(
  "input-drift",
  (drift) => `${quoted(drift.column)} ${describe(drift)}`,
);

/** The column is empty, or nearly so, and the training data's gaps do not explain it. */
export function missingDrift(
  { missingShare }: InputStatistics,
  rows: number,
  of: number,
): Drift | undefined {
  const isEmpty = rows === of || (rows >= 0.9 * of && missingShare <= 0.5);
  if (!isEmpty || missingShare ** rows >= 0.01) return undefined;
  return { subject: "missing", rows, of, trainedShare: missingShare };
}

/** A summary that counts the values beyond the training range by more than that range's width. */
export function createSummary({ min, max }: InputStatistics): NumberSummary | undefined {
  if (min === undefined || max === undefined) return undefined;
  const margin = max - min || Math.abs(max) || 1;
  return new NumberSummary(min - margin, max + margin);
}

/** Most values are far outside the training range, or of another order of magnitude. */
export function scaleDrift(trained: InputStatistics, found: NumberSummary): Drift | undefined {
  const { min = NaN, max = NaN, logMean = NaN, logDeviation = NaN } = trained;
  // The first term lets a subgroup of the training rows pass, and the second allows for chance.
  const tolerance = logDeviation * (1.5 + 4 / Math.sqrt(found.nonZero));
  const isBelowRange = min > 0 && found.max < min / MIN_FACTOR;
  const isRescaled = (found.nonZero >= MIN_VALUES || isBelowRange) &&
    Math.abs(found.logMean - logMean) > Math.max(Math.log(MIN_FACTOR), tolerance);
  if (!isRescaled && found.outside <= found.count / 2) return undefined;
  return { subject: "scale", range: [found.min, found.max], trainedRange: [min, max] };
}

/** Most rows have a category that the training data lacks. */
export function categoryDrift(rows: number, of: number): Drift | undefined {
  return rows >= MIN_UNSEEN_ROWS && rows > of / 2 ? { subject: "categories", rows, of } : undefined;
}
