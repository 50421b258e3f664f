/** The calendars and eras in which some countries write their dates. */
import { DAY } from "./calendar.ts";

/** Their dates look like Gregorian ones, so the option `calendar` has to name them. */
export const CALENDARS = ["buddhist", "persian"] as const;
export type Calendar = typeof CALENDARS[number];

/** A year in this range belongs to the calendar. Any other is Gregorian. */
export const CALENDAR_YEARS: Readonly<Record<Calendar, readonly [first: number, last: number]>> = {
  buddhist: [2400, 2699],
  persian: [1280, 1419],
};

export const BUDDHIST_OFFSET = 543;
/** The day before 1 Farvardin of the year 1, in days since 1970. */
export const PERSIAN_EPOCH = -492_269;

/** The eras of Japan and Taiwan: a pattern for the name, and the year before the first. */
export const ERAS: readonly (readonly [name: string, offset: number])[] = [
  ["令和|r", 2018],
  ["平成|h", 1988],
  ["昭和|s", 1925],
  ["大正|(?:中[華华])?民[國国]", 1911],
];

/** The first six months have 31 days, and 8 of every 33 years are leap years. */
export function persianMidnight(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1 || day > (month <= 6 ? 31 : 30)) return NaN;
  const daysOfYears = 365 * (year - 1) + Math.floor((8 * year + 21) / 33);
  return DAY * (PERSIAN_EPOCH + daysOfYears + 30 * (month - 1) + Math.min(month - 1, 6) + day);
}

export function isYearOf(calendar: Calendar, year: number): boolean {
  const [first, last] = CALENDAR_YEARS[calendar];
  return year >= first && year <= last;
}
