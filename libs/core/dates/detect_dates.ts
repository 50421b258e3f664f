/** Decides whether a column holds dates or times of day, and how they are spelt. */
import * as calendar from "./calendar.ts";
import { cleanDateText } from "./common_spellings.ts";
import { detectDateLocale, MIN_MONTHS } from "./detect_locale.ts";
import {
  DATE_ORDERS,
  type DateLocale,
  type DateSpelling,
  type FieldOrder,
  MAX_DATE_LENGTH,
} from "./grammar.ts";
import { dateParser } from "./parse.ts";
import type { Tense } from "./tense.ts";
import { chooseFirstYear } from "./two_digit_years.ts";

const { DAY, dayOfMonth, floorTo, hour, minute, month, year } = calendar;

/** Outside these years, a text that reads as a date is more likely a code, as `1234-5` is. */
const [MIN_YEAR, MAX_YEAR] = [1500, 2200];
/** One reading is likelier than another if the odds are at least `e` to this power. */
const MIN_LOG_ODDS = 3;
/** A time of day has a colon, or a word that marks it, as in `14h35`, `2 PM` or `14.35 Uhr`. */
const TIME_SHAPE =
  /^\D{0,12}\d\d?(:\d\d(?!\d)| ?h ?\d\d$|(\.\d\d)? ?(uhr|uur|[ap]m)$| ?[時时点點시])|^\d\d?(h|\.\d\d\.\d\d)$|^(klo?|om) ?\d/;

export interface DetectOptions {
  /** The time by which the century of two-digit years is chosen. */
  readonly now: number;
  /** Where the column's name shows it. */
  readonly tense?: Tense;
  /** The order to take where the texts leave it open, such as that of another column. */
  readonly usualOrder?: FieldOrder;
}

/** How a column's dates are written. */
export interface DetectedDates {
  readonly spelling: DateSpelling & { readonly order: FieldOrder };
  /** Other orders that read as many texts, but as other dates. */
  readonly alternatives: readonly FieldOrder[];
  /** Why the order was chosen over those. */
  readonly evidence?: "sorted" | "regular" | "usual" | "separator";
  /** Whether a text is a date in some order. */
  isDate(text: string): boolean;
}

interface Reading {
  readonly spelling: DetectedDates["spelling"];
  /** For each text; NaN if it is not read. */
  readonly times: readonly number[];
  readonly known: readonly number[];
}

function parser(spelling: DateSpelling): (text: string) => number {
  const parse = dateParser({ ...spelling, localTime: true });
  return (text) => {
    const time = parse(text);
    return year(time) >= MIN_YEAR && year(time) <= MAX_YEAR ? time : NaN;
  };
}

function read(texts: readonly string[], spelling: Reading["spelling"]): Reading {
  const times = texts.map(parser(spelling));
  return { spelling, times, known: times.filter(Number.isFinite) };
}

/** The reading in this order, in the century that suits its two-digit years. */
function readInOrder(
  texts: readonly string[],
  spelling: Reading["spelling"],
  { now, tense }: DetectOptions,
): Reading {
  const [early, late] = [1900, 2000].map((firstYear) =>
    texts.map(dateParser({ ...spelling, firstYear, localTime: true })).map(year)
  );
  const short = late.filter((one, i) => one >= 2000 && one !== early[i]);
  return read(texts, {
    ...spelling,
    ...short.length > 0 && { firstYear: chooseFirstYear(short, year(now), tense) },
  });
}

function isSorted({ known }: Reading): boolean {
  return [1, -1].some((sign) => known.every((time, i) => !(sign * (time - known[i - 1]) < 0)));
}

/**
 * The log-likelihood of dates that are drawn evenly from the days between the first and the last,
 * or from the months, if they all have one day of the month.
 */
function logLikelihood({ known }: Reading): number {
  const days = [...new Set(known.map((time) => floorTo(time, DAY)))];
  const span = (Math.max(...days) - Math.min(...days)) / DAY;
  const [day, ...otherDays] = new Set(days.map(dayOfMonth));
  const steps = otherDays.length > 0 ? span : Math.round(span / 30.44);
  // Months usually start on the first, while a run of days may start on any.
  const start = otherDays.length > 0 ? 30 : day === 1 ? 1 : 1000;
  return -days.length * Math.log(steps + 1) - Math.log(start);
}

/** Of readings that read as many texts, the likeliest, and the reason. */
function chooseReading(
  all: readonly Reading[],
  texts: readonly string[],
  { usualOrder }: DetectOptions,
): [Reading, DetectedDates["evidence"]] {
  const sorted = all.filter(isSorted);
  if (sorted.length === 1) return [sorted[0], "sorted"];
  const best = Math.max(...all.map(logLikelihood));
  const likely = all.filter((reading) => logLikelihood(reading) > best - MIN_LOG_ODDS);
  if (likely.length === 1) return [likely[0], "regular"];
  const inOrder = (order?: FieldOrder) => likely.find(({ spelling }) => spelling.order === order);
  const usual = inOrder(usualOrder);
  if (usual) return [usual, "usual"];
  const isAmerican = texts.some((text) => text.includes("/"));
  return [inOrder(isAmerican ? "mdy" : "dmy") ?? likely[0], "separator"];
}

function mostRead(readings: readonly Reading[]): Reading[] {
  const most = Math.max(...readings.map(({ known }) => known.length));
  return readings.filter(({ known }) => known.length === most && most > 0);
}

function sameTimes(a: Reading, b: Reading): boolean {
  return a.times.every((time, i) => Object.is(time, b.times[i]));
}

function detectFullDates(
  texts: readonly string[],
  locale: DateLocale,
  options: DetectOptions,
): DetectedDates | undefined {
  const readings = DATE_ORDERS.map((order) => readInOrder(texts, { order, ...locale }, options));
  const best = mostRead(readings);
  if (best.length === 0) return undefined;
  const parsers = readings.map(({ spelling }) => parser(spelling));
  const isDate = (text: string): boolean => parsers.some((parse) => !Number.isNaN(parse(text)));
  if (best.every((reading) => sameTimes(reading, best[0]))) {
    // The order then matters only to rows that are yet to come, so it follows the texts' own.
    const start = cleanDateText(texts[best[0].times.findIndex(Number.isFinite)]);
    const order = /^\D*\d{4}|[年년]/.test(start)
      ? "ymd"
      : /^\D+\d+(\w\w)?,/.test(start)
      ? "mdy"
      : "dmy";
    const { spelling } = best.find(({ spelling }) => spelling.order === order) ?? best[0];
    return { spelling, alternatives: [], isDate };
  }
  const [chosen, evidence] = chooseReading(best, texts, options);
  // Nearly any date with a short year can be read year first, but few are written so.
  const alternatives = best.filter((other) => !sameTimes(other, chosen))
    .filter(({ spelling }) => spelling.order !== "ymd" || evidence === "separator")
    .map(({ spelling }) => spelling.order);
  return { spelling: chosen.spelling, alternatives, evidence, isDate };
}

/** Months such as `Mar-21`, `03/27` and `202103`, or days such as `5 Mar`. */
function detectTwoFields(
  texts: readonly string[],
  locale: DateLocale,
  options: DetectOptions,
): DetectedDates | undefined {
  // Ranges such as `10-15` and marks such as `07/20` are no months.
  const hasShape = (text: string): boolean => !/^\d\d[^\d/]\d\d$/.test(text);
  const shaped = texts.filter(hasShape);
  const best = mostRead(
    (["my", "dm"] as const).map((order) => readInOrder(shaped, { order, ...locale }, options)),
  );
  // Both read the numbers up to 31. Years are then few, and have two digits.
  const numbers = new Set(shaped.map((text) => /\d+/.exec(text)?.[0] ?? "00"));
  const areDays = numbers.size > 25 || [...numbers].some((number) => number.length === 1);
  const chosen = best.at(areDays ? -1 : 0);
  if (!chosen || new Set(chosen.known.map(month)).size < MIN_MONTHS) return undefined;
  const parse = parser(chosen.spelling);
  return {
    spelling: chosen.spelling,
    alternatives: best.filter((other) => other !== chosen).map(({ spelling }) => spelling.order),
    evidence: "regular",
    isDate: (text) => hasShape(text) && !Number.isNaN(parse(text)),
  };
}

function detectTimesOfDay(
  texts: readonly string[],
  { halfDayNames }: DateLocale,
): DetectedDates | undefined {
  const spelling = { order: "none", ...halfDayNames && { halfDayNames } } as const;
  const parse = parser(spelling);
  const isBare = (text: string): boolean => /^\d{4}(\d\d)?$/.test(text);
  const hasShape = (text: string): boolean => isBare(text) || TIME_SHAPE.test(cleanDateText(text));
  const shaped = texts.filter(hasShape);
  const { known } = read(shaped, spelling);
  // Durations such as `45:10` share the shape, and codes such as `0835` the digits.
  if (known.length === 0 || known.length < 0.95 * shaped.length) return undefined;
  const isPlausible = shaped.every(isBare)
    ? shaped.some((text) => text[0] === "0") && new Set(known.map(hour)).size >= 8 &&
      known.some((time) => minute(time) >= 30)
    : shaped.some((text) => !/^\d+h$/i.test(text));
  const isDate = (text: string): boolean => hasShape(text) && !Number.isNaN(parse(text));
  return isPlausible ? { spelling, alternatives: [], isDate } : undefined;
}

/**
 * The spelling that reads the most of these distinct texts, which are in the order of their rows.
 * It is for the caller to say whether that is enough of them.
 */
export function detectDates(
  sample: readonly string[],
  options: DetectOptions,
): DetectedDates | undefined {
  const texts = sample.filter((text) =>
    text.length <= MAX_DATE_LENGTH && /\d/.test(cleanDateText(text))
  );
  if (texts.length === 0) return undefined;
  const locale = detectDateLocale(texts);
  let [best, most]: [DetectedDates | undefined, number] = [undefined, 0];
  for (const detect of [detectFullDates, detectTwoFields, detectTimesOfDay]) {
    const found = detect(texts, locale, options);
    const count = found ? texts.filter(found.isDate).length : 0;
    if (count > most) [best, most] = [found, count];
    if (most === texts.length) break;
  }
  return best;
}
