import { quoted } from "@perspec/diagnostics";
import * as calendar from "../dates/calendar.ts";
import { dateFormatter, dateParser } from "../dates/pattern.ts";
import { expressionError } from "../errors.ts";
import type { SqlFunction, SqlFunctions } from "../expression.ts";

const { civilDate, DAY, daysInMonth, floorMod, floorTo, SECOND, timeOf, weekday } = calendar;

function partOf(parameter: "date" | "timestamp", compute: (time: number) => number): SqlFunction {
  return { parameters: [parameter], returns: "number", compute };
}

function shift(compute: (time: number, count: number) => number): SqlFunction {
  return { parameters: ["date", "integer"], returns: "date", compute };
}

function addMonths(time: number, months: number): number {
  const { year, month, day } = civilDate(time);
  return timeOf(year, month + months, Math.min(day, daysInMonth(year, month + months)));
}

/** Whole if both are the same or the last day of their months; else by months of 31 days. */
function monthsBetween(later: number, earlier: number): number {
  const [a, b] = [civilDate(later), civilDate(earlier)];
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
    const { year, month } = civilDate(time);
    return timeOf(year, month - (month - 1) % count, 1);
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
    hour: calendar.HOUR,
    minute: calendar.MINUTE,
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
  year: partOf("date", (time) => civilDate(time).year),
  quarter: partOf("date", calendar.quarterOf),
  month: partOf("date", (time) => civilDate(time).month),
  day: partOf("date", (time) => civilDate(time).day),
  dayofweek: partOf("date", (time) => (weekday(time) + 1) % 7 + 1),
  weekday: partOf("date", weekday),
  dayofyear: partOf("date", calendar.dayOfYear),
  weekofyear: partOf("date", calendar.weekOfYear),
  unix_date: partOf("date", (time) => time / DAY),
  hour: partOf("timestamp", calendar.hourOf),
  minute: partOf("timestamp", calendar.minuteOf),
  second: partOf("timestamp", calendar.secondOf),
  unix_timestamp: partOf("timestamp", (time) => Math.trunc(time / SECOND) + 0),
  unix_seconds: partOf("timestamp", (time) => Math.floor(time / SECOND)),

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
  add_months: shift(addMonths),
  last_day: {
    parameters: ["date"],
    returns: "date",
    compute: (time: number) => timeOf(civilDate(time).year, civilDate(time).month + 1, 0),
  },
  make_date: {
    parameters: ["integer", "integer", "integer"],
    returns: "date",
    compute: calendar.validDate,
  },
  trunc: {
    parameters: ["date", "constant text"],
    returns: "date",
    validate: (unit: string) => truncation(DATE_UNITS, unit),
    compute: (time: number, unit: string) => truncation(DATE_UNITS, unit)(time),
  },
  date_trunc: {
    parameters: ["constant text", "timestamp"],
    returns: "timestamp",
    validate: (unit: string) => truncation(TIME_UNITS, unit),
    compute: (unit: string, time: number) => truncation(TIME_UNITS, unit)(time),
  },

  to_timestamp: {
    parameters: ["printable", "constant text"],
    returns: "timestamp",
    validate: dateParser,
    compute: (text: string, format: string) => dateParser(format)(text),
    failure: "failed-cast",
  },
  date_format: {
    parameters: ["timestamp", "constant text"],
    returns: "text",
    validate: dateFormatter,
    compute: (time: number, format: string) => dateFormatter(format)(time),
  },
};
