/** Finds the language and the calendar of a column's dates. */
import { type Calendar, CALENDARS, isYearOf } from "./calendars.ts";
import { cleanDateText, PLAIN_ISO } from "./common_spellings.ts";
import {
  CLOCK,
  type DateLocale,
  type FieldOrder,
  halfDayPatterns,
  MAX_DATE_LENGTH,
} from "./grammar.ts";
import { allHalfDayNames, findMonthNames, splitDateWords } from "./languages.ts";
import { dateParser } from "./parse.ts";
import { toAscii } from "./rewriting.ts";

/** The names of the months and weekdays in a few forms, and the words between them. */
const MAX_WORDS = 80;
/** With fewer names, texts such as `dec12` are more likely codes than months. */
export const MIN_MONTHS = 3;
const LONG_YEAR = /(?<!\d)\d{4}(?!\d)/;
/** Digits other than ASCII all lie above this. */
const MAY_HAVE_DIGIT = /[\d\u0660-\uffff]/;

/** The texts that none of these orders reads. */
function unread(texts: readonly string[], locale: DateLocale, ...orders: FieldOrder[]): string[] {
  return orders.reduce((left, order) => {
    const parse = dateParser({ ...locale, order });
    return left.filter((text) => Number.isNaN(parse(text)));
  }, [...texts]);
}

function detectMonthNames(texts: readonly string[], calendar?: Calendar): DateLocale["monthNames"] {
  const orders = ["dmy", "mdy", "ymd", "my", "dm"] as const;
  const worded = texts.filter((text) => splitDateWords(text).length > 0);
  const words = new Set(worded.flatMap(splitDateWords));
  if (words.size > MAX_WORDS) return undefined;
  const left = unread(worded, { calendar }, ...orders);
  // `Intl` is slow to load its languages, so first see whether any names could make these dates.
  const parsers = (["dmy", "my"] as const).map((order) => dateParser({ order, calendar }));
  const mayBeDate = (text: string): boolean =>
    (words.size >= MIN_MONTHS || /\d{4}/.test(text)) &&
    splitDateWords(text).some((word) =>
      !/^[a-z]{1,2}$/.test(word) &&
      parsers.some((parse) => !Number.isNaN(parse(text.replace(word, "jan"))))
    );
  if (left.filter(mayBeDate).length <= left.length / 2) return undefined;
  const monthNames = findMonthNames(worded.map(splitDateWords), calendar);
  return monthNames && unread(worded, { monthNames, calendar }, ...orders).length < left.length
    ? monthNames
    : undefined;
}

function detectHalfDayNames(texts: readonly string[]): DateLocale["halfDayNames"] {
  const clock = new RegExp(`${CLOCK}|(\\d\\d?) ?[時时点點시]`);
  const timed = texts.flatMap((text) => {
    const match = clock.exec(text);
    return match ? [{ text, hour: Number(match[1] ?? match.at(-1)) }] : [];
  });
  const mayHaveNames = timed.every(({ hour }) => hour <= 12) &&
    timed.some(({ text }) => /[^\d ,./:+-]{2}|[^ -~]/.test(text) && !/\d ?[ap]m/.test(text));
  if (!mayHaveNames) return undefined;
  return allHalfDayNames().find((halfDayNames) => {
    const either = new RegExp(halfDayPatterns({ halfDayNames }).join("|"));
    return timed.filter(({ text }) => either.test(text)).length > 0.8 * timed.length;
  });
}

/** Only full dates count, since a code such as `1350-7` would otherwise be a month. */
function detectCalendar(sample: readonly string[]): Calendar | undefined {
  const years = sample.map(toAscii).filter((text) => !/^\d+\D\d+$/.test(text))
    .map((text) => Number(LONG_YEAR.exec(text)?.[0]));
  return CALENDARS.find((calendar) =>
    years.filter((year) => isYearOf(calendar, year)).length > sample.length / 2
  );
}

/** What these texts need to be read as dates, besides the order of their fields. */
export function detectDateLocale(sample: readonly string[]): DateLocale {
  const texts = sample
    .filter((text) =>
      text.length <= MAX_DATE_LENGTH && MAY_HAVE_DIGIT.test(text) && !PLAIN_ISO.test(text)
    )
    .map(cleanDateText).filter((text) => /\d/.test(text));
  const calendar = detectCalendar(sample);
  const [monthNames, halfDayNames] = texts.length > 0
    ? [detectMonthNames(texts, calendar), detectHalfDayNames(texts)]
    : [];
  return {
    ...monthNames && { monthNames },
    ...halfDayNames && { halfDayNames },
    ...calendar && { calendar },
  };
}
