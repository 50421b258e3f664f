import * as dates from "@perspec/dates";
import { quoted } from "@perspec/diagnostics";
import { expressionError } from "../errors.ts";
import type { SqlFunction, SqlFunctions } from "../expression.ts";
import { bindToV } from "./sql_text.ts";

const { calendarDate, DAY, daysInMonth, floorMod, floorTo, midnight, SECOND, weekday } = dates;

function datePart(parameter: "date" | "timestamp", compute: (time: number) => number): SqlFunction {
  return { parameters: [parameter], returns: "number", compute };
}

function shift(compute: (time: number, count: number) => number): SqlFunction {
  return { parameters: ["date", "integer"], returns: "date", compute };
}

/**
 * A whole number if both times are on the same day of the month, or both on the last. Otherwise the
 * fraction assumes a month of 31 days.
 */
function monthsBetween(later: number, earlier: number): number {
  const [a, b] = [calendarDate(later), calendarDate(earlier)];
  const months = 12 * (a.year - b.year) + a.month - b.month;
  const bothLast = [a, b].every(({ year, month, day }) => day === daysInMonth(year, month));
  if (a.day === b.day || bothLast) return months;
  const seconds = (time: number, day: number): number =>
    Math.floor((day * DAY + floorMod(time, DAY)) / SECOND);
  const fraction = (seconds(later, a.day) - seconds(earlier, b.day)) / (31 * DAY / SECOND);
  return Math.round((months + fraction) * 1e8) / 1e8;
}

function startOfMonths(count: number): (time: number) => number {
  return (time) => {
    const { year, month } = calendarDate(time);
    return midnight(year, month - (month - 1) % count, 1);
  };
}

type Units = ReadonlyMap<string, (time: number) => number>;

const DATE_UNITS: Units = new Map([
  ...["year", "yyyy", "yy"].map((name) => [name, startOfMonths(12)] as const),
  ["quarter", startOfMonths(3)],
  ...["month", "mm", "mon"].map((name) => [name, startOfMonths(1)] as const),
  ["week", (time) => floorTo(time, DAY) - weekday(time) * DAY],
]);

const TIME_UNITS: Units = new Map([
  ...DATE_UNITS,
  ...Object.entries({
    day: DAY,
    dd: DAY,
    hour: dates.HOUR,
    minute: dates.MINUTE,
    second: SECOND,
  })
    .map(([name, unit]) => [name, (time: number) => floorTo(time, unit)] as const),
]);

function truncation(units: Units, name: string): (time: number) => number {
  const truncate = units.get(name.toLowerCase());
  if (truncate) return truncate;
  throw expressionError("invalid-date-unit", undefined, `There is no unit ${quoted(name)}`, {
    hint: `Choose from: ${[...units.keys()].join(", ")}.`,
  });
}

export const DATE_FUNCTIONS: SqlFunctions = {
  year: datePart("date", dates.year),
  quarter: datePart("date", dates.quarter),
  month: datePart("date", dates.month),
  day: datePart("date", dates.dayOfMonth),
  dayofweek: datePart("date", (time) => (weekday(time) + 1) % 7 + 1),
  weekday: datePart("date", weekday),
  dayofyear: datePart("date", dates.dayOfYear),
  weekofyear: datePart("date", dates.weekOfYear),
  unix_date: datePart("date", (time) => time / DAY),
  hour: datePart("timestamp", dates.hour),
  minute: datePart("timestamp", dates.minute),
  second: datePart("timestamp", dates.second),
  unix_timestamp: datePart("timestamp", (time) => Math.trunc(time / SECOND) + 0),
  unix_seconds: datePart("timestamp", (time) => Math.floor(time / SECOND)),

  datediff: {
    parameters: ["date", "date"],
    returns: "number",
    compute: (end: number, start: number) => (end - start) / DAY,
  },
  months_between: {
    parameters: ["timestamp", "timestamp"],
    returns: "double",
    compute: monthsBetween,
  },
  date_add: shift((time, days) => time + days * DAY),
  date_sub: shift((time, days) => time - days * DAY),
  add_months: shift(dates.addMonths),
  last_day: {
    parameters: ["date"],
    returns: "date",
    compute: (time: number) => midnight(dates.year(time), dates.month(time) + 1, 0),
  },
  make_date: {
    parameters: ["integer", "integer", "integer"],
    returns: "date",
    compute: dates.validDate,
  },
  trunc: {
    parameters: ["date", "constant text"],
    returns: "date",
    compile: (unit: string) => truncation(DATE_UNITS, unit),
  },
  date_trunc: {
    parameters: ["constant text", "timestamp"],
    returns: "timestamp",
    compile(unit: string) {
      const truncate = truncation(TIME_UNITS, unit);
      return (_unit: string, time: number) => truncate(time);
    },
  },

  to_timestamp: {
    parameters: ["printable", "constant text"],
    returns: "timestamp",
    compile: (format: string) => dates.dateParser({ spark: "pattern", format }),
    failure: "failed-cast",
  },
  date_format: {
    parameters: ["timestamp", "constant text"],
    returns: "text",
    compile: dates.dateFormatter,
  },
};

/** Moves a timestamp by whole centuries into the hundred years from `firstYear`. */
export function moveToCentury(firstYear: number) {
  const yearsSql = `${firstYear} + pmod(year(v) - ${firstYear}, 100) - year(v)`;
  return {
    compute(time: number): number {
      const year = dates.year(time);
      const years = dates.expandYear(year, firstYear) - year;
      return years ? dates.addMonths(time, 12 * years) : time;
    },
    sql: (time: string): string => bindToV(time, `v + make_interval(${yearsSql})`),
  };
}
