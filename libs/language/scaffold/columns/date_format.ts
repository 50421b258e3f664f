import {
  type DateOrder,
  dateParser,
  DAY,
  dayOfMonth,
  detectDates,
  type DetectedDates,
  type FieldOrder,
  floorMod,
  guessTense,
  minute,
} from "@perspec/dates";
import { isMostly, type TextSample } from "./text_sample.ts";

const IN_UTC = /\d ?(z|utc|gmt|[+-]00(:?00)?)$/i;

/** How a column's dates are written. */
export interface DateFormat extends Omit<DetectedDates, "isDate"> {
  /** The finest unit that the times show. */
  readonly precision: "month" | "day" | "hour" | "minute";
  /** The times are marked as UTC, so an offset in a new row should be applied. */
  readonly isUtc: boolean;
  /** Some texts of the sample are no dates. */
  readonly hasBadCells: boolean;
  /** These two are what `timeSplit` needs to read the same dates. */
  readonly dateOrder?: DateOrder;
  readonly firstYear?: number;
}

function findPrecision(
  texts: readonly string[],
  times: readonly number[],
): DateFormat["precision"] {
  if (times.some(minute)) return "minute";
  if (times.some((time) => floorMod(time, DAY))) return "hour";
  // A month and its year have at most six digits, in at most two numbers.
  const isMonth = (text: string): boolean => /^\D*\d{1,4}\D*\d{0,2}\D*$|^\d\d?\D\d{4}$/.test(text);
  const lacksDay = times.every((time) => dayOfMonth(time) === 1) && texts.every(isMonth);
  return lacksDay ? "month" : "day";
}

/** How the column's dates or times of day are written, if it holds such. */
export function detectDateFormat(
  name: string,
  sample: TextSample,
  usualOrder?: FieldOrder,
): DateFormat | undefined {
  const options = { now: Date.now(), tense: guessTense(name), usualOrder };
  const found = detectDates(sample.distinct, options);
  if (!found || !isMostly(sample, found.isDate)) return undefined;
  const { spelling, alternatives, evidence } = found;
  const { order, firstYear } = spelling;
  const texts = sample.distinct.filter(found.isDate);
  const times = texts.map(dateParser({ ...spelling, localTime: true })).filter(Number.isFinite);
  const needsOrder = order === "dmy" || order === "mdy" || (order === "ymd" && firstYear);
  return {
    spelling,
    alternatives,
    evidence,
    precision: findPrecision(texts, times),
    isUtc: texts.every((text) => IN_UTC.test(text)),
    hasBadCells: texts.length < sample.distinct.length,
    dateOrder: needsOrder ? order : undefined,
    firstYear,
  };
}
