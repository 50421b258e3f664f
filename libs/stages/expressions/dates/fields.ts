/** The letters of Spark's datetime patterns that are supported, with English names. */
import {
  civilDate,
  dayOfYear,
  hourOf,
  microsOf,
  minuteOf,
  quarterOf,
  secondOf,
  weekday,
} from "./calendar.ts";
import { formatYear, microsIn, padded, zoneOffset } from "./iso.ts";

/** What a field of a text says. */
export type Part =
  | "year"
  | "month"
  | "day"
  | "dayOfYear"
  | "hour"
  | "clockHour"
  | "afternoon"
  | "minute"
  | "second"
  | "micros"
  | "offset";

export interface DateField {
  format(time: number): string;
  /** Absent where Spark only writes the field. */
  readonly parse?: { readonly part: Part; readonly regex: string; read(text: string): number };
}

const MONTHS = ("January February March April May June July August September October " +
  "November December").split(" ");
const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

const short = (names: readonly string[]): string[] => names.map((name) => name.slice(0, 3));
const monthOf = (time: number): number => civilDate(time).month;
const yearOf = (time: number): number => civilDate(time).year;

/** A field for each count of the letter, which is the least number of digits. */
function numeric(letter: string, part: Part, get: (time: number) => number, digits = 2) {
  return Object.fromEntries(Array.from({ length: digits }, (_, i): [string, DateField] => [
    letter.repeat(i + 1),
    {
      format: (time) => padded(get(time), i + 1),
      parse: { part, regex: `\\d{${i + 1},${digits}}`, read: Number },
    },
  ]));
}

/** The names stand for 1, 2 and so on. */
function named(part: Part, names: readonly string[], get: (time: number) => number): DateField {
  const lower = names.map((name) => name.toLowerCase());
  return {
    format: (time) => names[get(time) - 1],
    parse: { part, regex: names.join("|"), read: (text) => lower.indexOf(text.toLowerCase()) + 1 },
  };
}

function fraction(digits: number): [string, DateField] {
  return ["S".repeat(digits), {
    format: (time) => padded(microsOf(time), 6).padEnd(9, "0").slice(0, digits),
    parse: { part: "micros", regex: `\\d{1,${digits}}`, read: microsIn },
  }];
}

function offset(utc: string, regex: string): DateField {
  const read = (text: string): number => zoneOffset(text.toUpperCase());
  return { format: () => utc, parse: { part: "offset", regex, read } };
}

const shortWeekday: DateField = { format: (time) => WEEKDAYS[weekday(time)].slice(0, 3) };

export const DATE_FIELDS: Readonly<Record<string, DateField>> = {
  y: {
    format: (time) => String(yearOf(time)),
    parse: { part: "year", regex: "\\d{1,5}", read: Number },
  },
  yy: {
    format: (time) => padded(Math.abs(yearOf(time)) % 100, 2),
    parse: { part: "year", regex: "\\d\\d", read: (text) => 2000 + Number(text) },
  },
  yyyy: {
    format: (time) => formatYear(yearOf(time)),
    parse: { part: "year", regex: "\\d{4}", read: Number },
  },
  Q: { format: (time) => String(quarterOf(time)) },
  ...numeric("M", "month", monthOf),
  MMM: named("month", short(MONTHS), monthOf),
  MMMM: named("month", MONTHS, monthOf),
  ...numeric("d", "day", (time) => civilDate(time).day),
  ...numeric("D", "dayOfYear", dayOfYear, 3),
  E: shortWeekday,
  EE: shortWeekday,
  EEE: shortWeekday,
  EEEE: { format: (time) => WEEKDAYS[weekday(time)] },
  ...numeric("H", "hour", hourOf),
  ...numeric("h", "clockHour", (time) => hourOf(time) % 12 || 12),
  a: named("afternoon", ["AM", "PM"], (time) => hourOf(time) < 12 ? 1 : 2),
  ...numeric("m", "minute", minuteOf),
  ...numeric("s", "second", secondOf),
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map(fraction)),
  X: offset("Z", "Z|[+-]\\d\\d(?:\\d\\d)?"),
  XX: offset("Z", "Z|[+-]\\d{4}"),
  XXX: offset("Z", "Z|[+-]\\d\\d:\\d\\d"),
  Z: offset("+0000", "[+-]\\d{4}"),
};
