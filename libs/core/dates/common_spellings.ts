/**
 * Reads dates by the grammar of common spellings. `Date.parse` would not do: it guesses month first,
 * reads `row 1` as a date, and depends on the machine's time zone.
 */
import { calendarDate, HOUR, MINUTE } from "./calendar.ts";
import { BUDDHIST_OFFSET, type Calendar, ERAS, isYearOf, persianMidnight } from "./calendars.ts";
import { type DateFields, parseFraction, type Syntax } from "./date_fields.ts";
import * as grammar from "./grammar.ts";
import { isoTimestampFields } from "./iso.ts";
import { rewriter, toAscii } from "./rewriting.ts";
import { DEFAULT_FIRST_YEAR, expandYear } from "./two_digit_years.ts";

export const PLAIN_ISO = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]0\d:[03]0)?)?$/;

let applyCleaningRules: ((text: string) => string) | undefined;

/** A text as the grammar takes it. */
export function cleanDateText(text: string): string {
  applyCleaningRules ??= rewriter(grammar.CLEANING_RULES);
  return applyCleaningRules(toAscii(text).toLowerCase());
}

function grammarSyntax(spelling: grammar.DateSpelling): Syntax {
  const { order, firstYear = DEFAULT_FIRST_YEAR } = spelling;
  const rewrite = rewriter(grammar.dateRules(spelling));
  const [clockRegex, fieldsRegex, am, pm] = [
    grammar.CLOCK,
    grammar.FIELDS,
    ...grammar.halfDayPatterns(spelling),
  ].map((pattern) => new RegExp(pattern));
  const eras = ERAS.map(([name, offset]) =>
    [new RegExp(grammar.eraPattern(name)), offset] as const
  );

  return (written) => {
    const text = cleanDateText(written);
    const date = fieldsRegex.exec(rewrite(text));
    if (!date) return undefined;
    const [, year, month, day, week, ...plainTime] = date;
    const clock = clockRegex.exec(text)?.slice(1);
    if (clock ? plainTime[0] : !plainTime[0] && order === "none") return undefined;
    const [hour = 0, minute = 0, second = 0, fraction = "", sign, hours, minutes = 0] = clock ??
      plainTime;
    const halfDays = +hour < 12 && pm.test(text) ? 1 : +hour === 12 && am.test(text) ? -1 : 0;
    const era = eras.find(([regex]) => regex.test(text))?.[1];
    return {
      year: era ? era + +year : year.length <= 2 ? expandYear(+year, firstYear) : +year,
      ...week ? { week: +week } : { month: +month, day: +day },
      hour: +hour + 12 * halfDays,
      minute: +minute,
      second: +second,
      microsecond: parseFraction(fraction),
      offset: sign ? (sign === "-" ? -1 : 1) * (+hours * HOUR + +minutes * MINUTE) : 0,
    };
  };
}

function toGregorian(fields: DateFields, calendar: Calendar): DateFields | undefined {
  const { year = NaN, month = 0, day = 0 } = fields;
  if (!isYearOf(calendar, year)) return fields;
  if (calendar === "buddhist") return { ...fields, year: year - BUDDHIST_OFFSET };
  const time = persianMidnight(year, month, day);
  return Number.isNaN(time) ? undefined : { ...fields, ...calendarDate(time) };
}

/** A date such as `31/03/2024`, `Mar 31st, 2024` or `2024-Q1`, with or without a time of day. */
export function commonSpellings(spelling: grammar.DateSpelling): Syntax {
  // The grammar takes milliseconds to compile, and most dates do not need it.
  let syntax: Syntax | undefined;
  const split = (text: string): DateFields | undefined =>
    spelling.order !== "none" && PLAIN_ISO.test(text)
      ? isoTimestampFields(text)
      : (syntax ??= grammarSyntax(spelling))(text);
  return (text) => {
    const fields = text.length <= grammar.MAX_DATE_LENGTH ? split(text) : undefined;
    return fields && spelling.calendar ? toGregorian(fields, spelling.calendar) : fields;
  };
}
