import { dateParser, parseTimestamp } from "@perspec/expressions/dates";

const MIN_PARSED = 0.9;
const HAS_DATE_SHAPE = /^(\d{1,4}|[a-z]{3,9})[-/. ](\d{1,4}|[a-z]{3,9})|^(19|20)\d{6}$/i;
const ISO = /^\d{4}-\d\d(-|$)/;

/** Of formats that read equally many texts, the first is taken. */
const DATES = [
  ...["yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "yyyy/MM"],
  ...["yyyy", "yy"].flatMap((year) =>
    ["M/d/", "d/M/", "d.M.", "d-M-", "M-d-", "d-MMM-", "d MMM ", "d MMMM ", "MMM d, ", "MMMM d, "]
      .map((start) => start + year)
  ),
  ...["MMM-yyyy", "MMM yyyy", "MMMM yyyy"],
];
const CLOCKS = ["", " H:mm", " H:mm:ss", " h:mm a", " h:mm:ss a"];

/** How a column's dates are written. */
export interface DateFormat {
  /** A Spark datetime pattern; undefined for ISO 8601. */
  readonly format?: string;
  /** Another pattern that reads the same texts, with the day and the month exchanged. */
  readonly alternative?: string;
  readonly hasClock: boolean;
}

/** The format in which nearly all of these texts are dates, if there is one. */
export function dateFormatOf(texts: readonly string[]): DateFormat | undefined {
  const needed = MIN_PARSED * texts.length;
  if (texts.filter((text) => HAS_DATE_SHAPE.test(text)).length < needed) return undefined;
  const hasClock = texts.some((text) => /\d:\d\d/.test(text));
  if (texts.filter((text) => ISO.test(text) && !isNaN(parseTimestamp(text))).length >= needed) {
    return { hasClock };
  }
  const [best, next] = DATES.flatMap((date) => CLOCKS.map((clock) => date + clock))
    .map((format) => {
      const parse = dateParser(format);
      return { format, parsed: texts.filter((text) => !isNaN(parse(text))).length };
    })
    .sort((a, b) => b.parsed - a.parsed);
  if (best.parsed < needed) return undefined;
  const isAmbiguous = next.parsed === best.parsed && !best.format.includes("MMM");
  return { format: best.format, alternative: isAmbiguous ? next.format : undefined, hasClock };
}
