/** The order of day, month and year in a date of digits, such as `03/04/05`. */
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = typeof DATE_ORDERS[number];

const DAY = 86_400_000;
const MAX_LENGTH = 80;
const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

const CLOCK =
  /(?:^|[ t_]|(?<=日)|, | at )(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const QUARTER = /^(?:(\d{4})[ -]?q([1-4])|q([1-4])[ /-]?(\d{4}))$/;
const WEEK = /^(\d{4})-?w([0-4]\d|5[0-3])$/;
const SEPARATORS = /[\s,./年月日년월일-]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/;

/** As in POSIX, a year of two digits lies from 1969 to 2068. */
function yearOf(digits: string): number {
  const year = Number(digits);
  if (digits.length === 4) return year;
  return digits.length === 2 ? year + (year < 69 ? 2000 : 1900) : NaN;
}

function dateOf(year: string, month: string | number, day: string): number {
  const time = Date.UTC(yearOf(year), Number(month) - 1, Number(day));
  return day.length <= 2 && new Date(time).getUTCMonth() === Number(month) - 1 ? time : NaN;
}

function withMonthName(fields: readonly string[], name: string, order: DateOrder): number {
  const month = name.length < 3 ? 0 : MONTHS.findIndex((one) => one.startsWith(name)) + 1;
  const [first, second, ...rest] = fields.filter((field) => field !== name);
  if (first === undefined || rest.length > 0) return NaN;
  if (second === undefined) return first.length === 4 ? dateOf(first, month, "1") : NaN;
  if (first.length === 4) return dateOf(first, month, second);
  // `05-Jan-23` is day first wherever it is written, so it is no reason to ask for the order.
  return order === "ymd" && second.length < 4 ? NaN : dateOf(second, month, first);
}

function parseDate(text: string, order: DateOrder): number {
  const quarter = QUARTER.exec(text);
  if (quarter) {
    return dateOf(quarter[1] ?? quarter[4], 3 * Number(quarter[2] ?? quarter[3]) - 2, "1");
  }
  const week = WEEK.exec(text);
  if (week) return dateOf(week[1], 1, "1") + (Number(week[2]) - 1) * 7 * DAY;
  const fields = text.replace(WEEKDAY, "").replace(/(?<=\d)(st|nd|rd|th)\b/, "")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3").split(SEPARATORS).filter(Boolean);
  const name = fields.find((field) => !/^\d+$/.test(field));
  if (name !== undefined) return withMonthName(fields, name, order);
  const [a, b, c] = fields;
  if (fields.length === 2) {
    return a.length === 4 ? dateOf(a, b, "1") : b.length === 4 ? dateOf(b, a, "1") : NaN;
  }
  if (fields.length !== 3) return NaN;
  if (a.length === 4 || order === "ymd") return dateOf(a, b, c);
  return order === "dmy" ? dateOf(c, b, a) : dateOf(c, a, b);
}

function clockOf(
  [, hours, minutes, seconds = "0", half, sign, zoneHours, zoneMinutes]: string[],
): number {
  const [hour, second] = [Number(hours), Number(seconds.replace(",", "."))];
  if (hour > (half ? 12 : 24) || Number(minutes) > 59 || second >= 61) return NaN;
  const zone = sign ? Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes ?? 0)) : 0;
  const hourOfDay = half ? hour % 12 + (half === "p" ? 12 : 0) : hour;
  return 1000 * (60 * (60 * hourOfDay + Number(minutes) - zone) + second);
}

/**
 * A date, with or without a time of day, in milliseconds since 1970; NaN if it is none. `Date.parse`
 * would not do: it guesses month first, reads `row 1` as a date, and depends on the time zone.
 */
export function parseTime(text: string, order: DateOrder): number {
  if (text.length > MAX_LENGTH) return NaN;
  const plain = text.trim().toLowerCase().replace(/\s+/g, " ");
  const clock = CLOCK.exec(plain);
  return clock
    ? parseDate(plain.slice(0, clock.index), order) + clockOf(clock)
    : parseDate(plain, order);
}
