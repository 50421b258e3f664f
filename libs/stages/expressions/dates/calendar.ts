/** The proleptic Gregorian calendar. `Date` is slower, and ends before Spark's years do. */

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const DAYS_IN_400_YEARS = 146_097;
/** From 1 March of year 0 to 1 January 1970. Years that start in March end with the leap day. */
const EPOCH_DAYS = 719_468;

export interface CivilDate {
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

function daysBeforeYear(year: number): number {
  return 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** Midnight of a day. Months and days beyond their range carry over. */
export function timeOf(year: number, month: number, day: number): number {
  const months = 12 * year + month - 3;
  const daysBeforeMonth = Math.floor((153 * floorMod(months, 12) + 2) / 5);
  return (daysBeforeYear(Math.floor(months / 12)) + daysBeforeMonth + day - 1 - EPOCH_DAYS) * DAY;
}

export function civilDate(time: number): CivilDate {
  const days = Math.floor(time / DAY) + EPOCH_DAYS;
  let year = Math.floor(400 * (days + 2) / DAYS_IN_400_YEARS);
  if (daysBeforeYear(year) > days) year--;
  const dayOfYear = days - daysBeforeYear(year);
  const month = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * month + 2) / 5) + 1;
  return month < 10 ? { year, month: month + 3, day } : { year: year + 1, month: month - 9, day };
}

export function daysInMonth(year: number, month: number): number {
  return (timeOf(year, month + 1, 1) - timeOf(year, month, 1)) / DAY;
}

/** Midnight of a day, or NaN if there is no such day. */
export function validDate(year: number, month: number, day: number): number {
  const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? timeOf(year, month, day) : NaN;
}

/** Milliseconds since midnight, or NaN if there is no such time. */
export function validTime(hour: number, minute: number, second: number, micros: number): number {
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  return hour * HOUR + minute * MINUTE + second * SECOND + micros / 1000;
}

/** Monday is 0. */
export function weekday(time: number): number {
  return floorMod(Math.floor(time / DAY) + 3, 7);
}

export function dayOfYear(time: number): number {
  return Math.floor((time - timeOf(civilDate(time).year, 1, 1)) / DAY) + 1;
}

/** ISO 8601: a week belongs to the year that its Thursday is in. */
export function weekOfYear(time: number): number {
  return Math.ceil(dayOfYear(time + (3 - weekday(time)) * DAY) / 7);
}

export const quarterOf = (time: number): number => Math.ceil(civilDate(time).month / 3);
export const hourOf = (time: number): number => floorMod(Math.floor(time / HOUR), 24);
export const minuteOf = (time: number): number => floorMod(Math.floor(time / MINUTE), 60);
export const secondOf = (time: number): number => floorMod(Math.floor(time / SECOND), 60);
export const microsOf = (time: number): number => Math.round(floorMod(time, SECOND) * 1000);
