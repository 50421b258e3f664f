/** Dates and timestamps without a format: what Spark's `CAST` reads and writes. */
import {
  civilDate,
  DAY,
  HOUR,
  hourOf,
  microsOf,
  MINUTE,
  minuteOf,
  secondOf,
  validDate,
  validTime,
} from "./calendar.ts";

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const DATE_THEN_TIME = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.+))?)?)?$/s;
const TIME = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;
const OFFSET = /^(?:Z|(?:UTC|GMT|UT)|(?:UTC|GMT|UT)?([+-])(\d\d?)(?::?(\d\d))?)$/;

/** Spark keeps a date as 32 bits of days, and a timestamp as 64 bits of microseconds. */
const MAX_DATE = 2 ** 31 * DAY;
export const MAX_TIMESTAMP = 2 ** 63 / 1000;

/** A text without the spaces and control characters at its ends, which Spark's casts ignore. */
export function trimControls(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (start < end && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

/** How far a zone such as `Z` or `+01:00` is ahead of UTC; NaN if it is no offset. */
export function zoneOffset(zone: string): number {
  const match = OFFSET.exec(zone);
  if (!match) return NaN;
  const [, sign, hours = 0, minutes = 0] = match;
  const offset = +hours * HOUR + +minutes * MINUTE;
  return offset > 18 * HOUR || +minutes > 59 ? NaN : sign === "-" ? -offset : offset;
}

/** The digits after a second's decimal point, as microseconds. */
export function microsIn(fraction: string): number {
  return Number(fraction.slice(0, 6).padEnd(6, "0"));
}

/** The day that a text such as `2024-01-31` starts with; NaN if there is none. */
export function parseDate(text: string): number {
  const [, year, month = 1, day = 1] = DATE.exec(trimControls(text)) ?? [];
  const time = validDate(Number(year), +month, +day);
  return Math.abs(time) < MAX_DATE ? time : NaN;
}

function parseTime(text: string): number {
  const [, hour, minute = 0, second = 0, fraction = "", zone] = TIME.exec(text) ?? [];
  const offset = zone === undefined ? 0 : zoneOffset(zone.trim());
  return validTime(Number(hour), +minute, +second, microsIn(fraction)) - offset;
}

/** The instant in a text such as `2024-01-31 12:00:00`, or NaN. A time alone is on 1970-01-01. */
export function parseTimestamp(text: string): number {
  const trimmed = trimControls(text);
  if (/^(T|\d\d?:)/.test(trimmed)) return parseTime(trimmed.replace(/^T/, ""));
  const [, year, month = 1, day = 1, clock] = DATE_THEN_TIME.exec(trimmed) ?? [];
  const time = validDate(Number(year), +month, +day) + (clock ? parseTime(clock) : 0);
  return Math.abs(time) < MAX_TIMESTAMP ? time : NaN;
}

export function padded(value: number, digits: number): string {
  return String(value).padStart(digits, "0");
}

export function formatYear(year: number): string {
  return (year < 0 ? "-" : year > 9999 ? "+" : "") + padded(Math.abs(year), 4);
}

export function formatDate(time: number): string {
  const { year, month, day } = civilDate(time);
  return `${formatYear(year)}-${padded(month, 2)}-${padded(day, 2)}`;
}

export function formatTimestamp(time: number): string {
  const clock = [hourOf, minuteOf, secondOf].map((part) => padded(part(time), 2)).join(":");
  const fraction = `.${padded(microsOf(time), 6)}`.replace(/\.?0*$/, "");
  return `${formatDate(time)} ${clock}${fraction}`;
}
