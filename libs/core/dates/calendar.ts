/** The proleptic Gregorian calendar in UTC, computed by `Date`. */

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/**
 * The calendar repeats every 400 years. `Date` is given only the cycle that starts in 2000, because
 * it reads the years 0 to 99 as 1900 to 1999, and ends long before Spark's dates do.
 */
const CYCLE_MONTHS = 400 * 12;
const CYCLE_YEAR = 2000;
const CYCLE_START = Date.UTC(CYCLE_YEAR, 0);
const CYCLE_LENGTH = Date.UTC(CYCLE_YEAR, CYCLE_MONTHS) - CYCLE_START;

/** `Date`'s answers so far, or 0. Asking it for each row makes a date column up to 4 times slower. */
const monthStarts = new Float64Array(CYCLE_MONTHS);

/** Months and days count from 1. */
export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function floorMod(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

export function floorTo(time: number, unit: number): number {
  return Math.floor(time / unit) * unit;
}

/** When a month starts. Month 0 is the first of `CYCLE_YEAR`. */
function monthStart(months: number): number {
  const cycles = Math.floor(months / CYCLE_MONTHS);
  const month = (months - cycles * CYCLE_MONTHS) | 0;
  return (monthStarts[month] ||= Date.UTC(CYCLE_YEAR, month)) + cycles * CYCLE_LENGTH;
}

/** The time at which a day starts. Months and days beyond their range carry over. */
export function midnight(year: number, month: number, day: number): number {
  return monthStart(12 * (year - CYCLE_YEAR) + month - 1) + (day - 1) * DAY;
}

export function calendarDate(time: number): CalendarDate {
  // By the mean length of a month, rounded, this is the time's month or the next.
  let months = Math.round((time - CYCLE_START) * (CYCLE_MONTHS / CYCLE_LENGTH));
  if (monthStart(months) > time) months--;
  return {
    year: CYCLE_YEAR + Math.floor(months / 12),
    month: floorMod(months, 12) + 1,
    day: Math.floor((time - monthStart(months)) / DAY) + 1,
  };
}

export function daysInMonth(year: number, month: number): number {
  return (midnight(year, month + 1, 1) - midnight(year, month, 1)) / DAY;
}

/** The time at which a day starts, or NaN if there is no such day. */
export function validDate(year: number, month: number, day: number): number {
  const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? midnight(year, month, day) : NaN;
}

/** The same time of day, so many months later. A day that this month lacks becomes its last. */
export function addMonths(time: number, months: number): number {
  const { year, month, day } = calendarDate(time);
  const last = daysInMonth(year, month + months);
  return midnight(year, month + months, Math.min(day, last)) + floorMod(time, DAY);
}

/** Monday is 0. */
export function weekday(time: number): number {
  return floorMod(Math.floor(time / DAY) + 3, 7);
}

export function dayOfYear(time: number): number {
  return Math.floor((time - midnight(calendarDate(time).year, 1, 1)) / DAY) + 1;
}

/** ISO 8601: a week belongs to the year that its Thursday is in. */
export function weekOfYear(time: number): number {
  return Math.ceil(dayOfYear(time + (3 - weekday(time)) * DAY) / 7);
}

export const year = (time: number): number => calendarDate(time).year;
export const quarter = (time: number): number => Math.ceil(month(time) / 3);
export const month = (time: number): number => calendarDate(time).month;
export const dayOfMonth = (time: number): number => calendarDate(time).day;
export const hour = (time: number): number => floorMod(Math.floor(time / HOUR), 24);
export const minute = (time: number): number => floorMod(Math.floor(time / MINUTE), 60);
export const second = (time: number): number => floorMod(Math.floor(time / SECOND), 60);
export const microsecond = (time: number): number => Math.round(floorMod(time, SECOND) * 1000);
