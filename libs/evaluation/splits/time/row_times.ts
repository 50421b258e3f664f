import { defineError, quoted, UserError } from "@perspec/diagnostics";
import type { Numbers, Table } from "@perspec/table";
import { missingValue } from "../errors.ts";
import type { DateOrder } from "./parse_time.ts";
import { timeValues } from "./time_values.ts";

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

/** Each row's time. A row without one is an error. */
export function rowTimes(table: Table, column: string, dateOrder?: DateOrder): Numbers {
  const read = timeValues(table.column(column), dateOrder);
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
  return read.values;
}
