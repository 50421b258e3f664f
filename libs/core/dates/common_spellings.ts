/**
 * The ways in which dates are commonly written, read without a format. `Date.parse` would not do:
 * it guesses month first, reads `row 1` as a date, and depends on the machine's time zone.
 */
import { HOUR, MINUTE } from "./calendar.ts";
import { type DateFields, MONTH_NAMES, parseFraction, type Syntax } from "./date_fields.ts";
import { isoTimestampFields } from "./iso.ts";
import { expandYear } from "./two_digit_years.ts";

/** The order of day, month and year in a date of digits, such as `03/04/05`. */
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = typeof DATE_ORDERS[number];

const MAX_LENGTH = 80;
const MONTHS = MONTH_NAMES.map((name) => name.toLowerCase());

const PLAIN_ISO = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d(?:\.\d+)?Z?)?$/;
const TIME_OF_DAY =
  /(?:^|[ t_]|(?<=日)|, | at )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const QUARTER = /^(?:(\d{4})[ -]?q([1-4])|q([1-4])[ /-]?(\d{4}))$/;
const WEEK = /^(\d{4})-?w([0-4]\d|5[0-3])$/;
const SEPARATORS = /[\s,./年月日년월일-]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/;

/** A date's year and day as they are written, since the number of digits matters. */
type WrittenDate = readonly [year: string, month: string | number, day: string];

function orderWithMonthName(
  words: readonly string[],
  name: string,
  order: DateOrder,
): WrittenDate | undefined {
  const month = name.length < 3 ? 0 : MONTHS.findIndex((one) => one.startsWith(name)) + 1;
  const [first, second, ...rest] = words.filter((word) => word !== name);
  if (first === undefined || rest.length > 0) return undefined;
  if (first.length === 4) return [first, month, second ?? "1"];
  // `05-Jan-23` is day first wherever it is written, so it is no reason to ask for the order.
  if (second === undefined || (order === "ymd" && second.length < 4)) return undefined;
  return [second, month, first];
}

function splitDate(text: string, order: DateOrder): WrittenDate | undefined {
  const quarter = QUARTER.exec(text);
  if (quarter) return [quarter[1] ?? quarter[4], 3 * Number(quarter[2] ?? quarter[3]) - 2, "1"];
  const words = text.replace(WEEKDAY, "").replace(/(?<=\d)(st|nd|rd|th)\b/, "")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3").split(SEPARATORS).filter(Boolean);
  const name = words.find((word) => !/^\d+$/.test(word));
  if (name !== undefined) return orderWithMonthName(words, name, order);
  const [a, b, c] = words;
  if (words.length === 2) {
    return a.length === 4 ? [a, b, "1"] : b.length === 4 ? [b, a, "1"] : undefined;
  }
  if (words.length !== 3) return undefined;
  if (a.length === 4 || order === "ymd") return [a, b, c];
  return order === "dmy" ? [c, b, a] : [c, a, b];
}

function dateFields(text: string, order: DateOrder, firstYear: number): DateFields | undefined {
  const week = WEEK.exec(text);
  if (week) return { year: Number(week[1]), week: Number(week[2]) };
  const written = splitDate(text, order);
  if (!written) return undefined;
  const [year, month, day] = written;
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return undefined;
  return {
    year: year.length === 2 ? expandYear(+year, firstYear) : +year,
    month: +month,
    day: +day,
  };
}

function addTimeOfDay(fields: DateFields, match: RegExpExecArray): void {
  const [, hour, minute, second = 0, fraction = "", half, sign, zoneHours, zoneMinutes = 0] = match;
  if (half) {
    fields.clockHour = +hour;
    fields.halfDay = half === "a" ? 1 : 2;
  } else fields.hour = +hour;
  fields.minute = +minute;
  fields.second = +second;
  fields.microsecond = parseFraction(fraction);
  if (sign) fields.offset = (sign === "-" ? -1 : 1) * (+zoneHours * HOUR + +zoneMinutes * MINUTE);
}

/** A date such as `31/03/2024`, `Mar 31st, 2024` or `2024-Q1`, with or without a time of day. */
export function commonSpellings(order: DateOrder, firstYear: number): Syntax {
  return (text) => {
    if (text.length > MAX_LENGTH) return undefined;
    if (PLAIN_ISO.test(text)) return isoTimestampFields(text);
    const plain = text.trim().toLowerCase().replace(/\s+/g, " ");
    const time = TIME_OF_DAY.exec(plain);
    const fields = dateFields(plain.slice(0, time?.index), order, firstYear);
    if (fields && time) addTimeOfDay(fields, time);
    return fields;
  };
}
