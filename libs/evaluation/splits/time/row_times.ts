import { type DateOrder, year } from "@perspec/dates";
import { defineError, quoted, UserError } from "@perspec/diagnostics";
import { type Numbers, type Table, takeColumn } from "@perspec/table";
import { missingValue } from "../errors.ts";
import { type DateOptions, timeValues } from "./time_values.ts";

interface Facts {
  readonly column: string;
  readonly value: unknown;
}

const unreadableTime = defineError<Facts>("unreadable-time", ({ column, value }) => ({
  message: `${quoted(value)} in the column ${quoted(column)} is not a date`,
  hint: "timeSplit takes numbers, or dates such as 2024-03-31, 31/03/2024 14:05 and 31 Mar 2024. " +
    "For another spelling, derive a column with to_date under prepare.",
}));

const ambiguousDate = defineError<Facts & { readonly orders: readonly DateOrder[] }>(
  "ambiguous-date",
  ({ column, value, orders }) => ({
    message: `The column ${quoted(column)} does not show which part of ${quoted(value)} is the day`,
    hint: `Add ${orders.map((order) => `dateOrder: ${order}`).join(" or ")} to timeSplit.`,
  }),
);

const ambiguousCentury = defineError<Facts & { readonly year: number }>(
  "ambiguous-date",
  ({ column, value, year }) => ({
    message: `The column ${quoted(column)} does not show whether ${quoted(value)} is in ` +
      `${year - 100} or ${year}`,
    hint: "Add firstYear to timeSplit: the earliest year that the column can hold.",
  }),
);

/** Two-digit years that span so many years most likely wrap around the end of their century. */
const MAX_YEARS_SPANNED = 90;

/** Throws where the default century would put `68` after `69`, and so the oldest rows last. */
function requireKnownCentury(table: Table, column: string, times: Numbers): void {
  const cells = table.column(column);
  if (cells.type !== "text") return;
  let [earliest, latest] = [0, 0];
  for (let row = 1; row < times.length; row++) {
    if (times[row] < times[earliest]) earliest = row;
    if (times[row] > times[latest]) latest = row;
  }
  if (!(year(times[latest]) - year(times[earliest]) > MAX_YEARS_SPANNED)) return;
  const inCentury = (firstYear: number) => timeValues(takeColumn(cells, [latest]), { firstYear });
  const [early, late] = [inCentury(1900), inCentury(2000)];
  const hasTwoDigits = early.kind === "times" && late.kind === "times" &&
    early.values[0] !== late.values[0];
  if (!hasTwoDigits) return;
  throw new UserError(ambiguousCentury(
    { column, value: table.cell(latest, column), year: year(times[latest]) },
    { cell: { row: table.rowIds[latest], column } },
  ));
}

/** Each row's time. A row without one is an error. */
export function rowTimes(table: Table, column: string, options: DateOptions): Numbers {
  const read = timeValues(table.column(column), options);
  if (read.kind !== "times") {
    const facts = { column, value: table.cell(read.row, column) };
    const target = { cell: { row: table.rowIds[read.row], column } };
    throw new UserError(
      read.kind === "ambiguous"
        ? ambiguousDate({ ...facts, orders: read.orders }, target)
        : unreadableTime(facts, target),
    );
  }
  for (let row = 0; row < table.rows; row++) {
    if (Number.isNaN(read.values[row])) throw missingValue("time", table, column, row);
  }
  if (options.firstYear === undefined) requireKnownCentury(table, column, read.values);
  return read.values;
}
