import {
  type DateOrder,
  dateParser,
  DEFAULT_FIRST_YEAR,
  expandYear,
  FIRST_DOUBTFUL_YEAR,
  hasTwoDigitYear,
  year,
} from "@perspec/dates";

const MIN_PARSED = 0.9;
const HAS_DATE_SHAPE = /^(\d{1,4}|[a-z]{3,9})[-/. ](\d{1,4}|[a-z]{3,9})|^(19|20)\d{6}$/i;
const ISO = /^\d{4}-\d\d(-|$)/;

/** In order of preference, for formats that read equally many texts. */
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
  /** The format's order of day and month, if both are digits and come before the year. */
  readonly dateOrder?: DateOrder;
  /** Where the century of two-digit years starts, if the default may be wrong for them. */
  readonly firstYear?: number;
}

/**
 * The years of a column tend to follow each other, so the century is taken to start in the middle
 * of the longest run of two-digit years that do not occur.
 */
function guessFirstYear(texts: readonly string[], format: string): number | undefined {
  if (!hasTwoDigitYear(format)) return undefined;
  const found = texts.map(dateParser({ spark: "pattern", format })).filter(Number.isFinite)
    .map((time) => expandYear(year(time), DEFAULT_FIRST_YEAR));
  const years = [...new Set(found)].sort((a, b) => a - b);
  if (years.at(-1)! < FIRST_DOUBTFUL_YEAR) return undefined;
  const gaps = years.map((one, i) => (years[i + 1] ?? years[0] + 100) - one);
  const longest = Math.max(...gaps);
  return expandYear(years[gaps.indexOf(longest)] + Math.ceil(longest / 2), 1900);
}

/** The format in which nearly all of these texts are dates, if there is one. */
export function detectDateFormat(texts: readonly string[]): DateFormat | undefined {
  const needed = MIN_PARSED * texts.length;
  if (texts.filter((text) => HAS_DATE_SHAPE.test(text)).length < needed) return undefined;
  const hasClock = texts.some((text) => /\d:\d\d/.test(text));
  const parseTimestamp = dateParser({ spark: "timestamp" });
  if (texts.filter((text) => ISO.test(text) && !isNaN(parseTimestamp(text))).length >= needed) {
    return { hasClock };
  }
  const [best, next] = DATES.flatMap((date) => CLOCKS.map((clock) => date + clock))
    .map((format) => {
      const parse = dateParser({ spark: "pattern", format });
      return { format, parsed: texts.filter((text) => !isNaN(parse(text))).length };
    })
    .sort((a, b) => b.parsed - a.parsed);
  if (best.parsed < needed) return undefined;
  const { format } = best;
  const isAmbiguous = next.parsed === best.parsed && !format.includes("MMM");
  return {
    format,
    alternative: isAmbiguous ? next.format : undefined,
    hasClock,
    dateOrder: /^d.M\W/.test(format) ? "dmy" : /^M.d\W/.test(format) ? "mdy" : undefined,
    firstYear: guessFirstYear(texts, format),
  };
}
