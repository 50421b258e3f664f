/**
 * The ways in which dates are commonly written, as regular expressions that Spark can run too. A
 * date is its numbers, of which the month may be a name. Other words, such as a weekday, `de` or
 * `г.`, are passed over, so no language needs rules of its own.
 */
import { type Calendar, ERAS } from "./calendars.ts";
import { MONTH_NAMES } from "./date_fields.ts";
import { escapePattern, type Rule, SPACE_RULES } from "./rewriting.ts";

/** The order of day, month and year in a date of digits, such as `03/04/05`. */
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = typeof DATE_ORDERS[number];

/** Also a month (`Mar-21`), a day of no year (`5 Mar`), and no date, but only a time of day. */
export const FIELD_ORDERS = [...DATE_ORDERS, "my", "dm", "none"] as const;
export type FieldOrder = typeof FIELD_ORDERS[number];

/** What a column's dates owe to their country. English ones need none of it. */
export interface DateLocale {
  /** The names of each month, from January. */
  readonly monthNames?: readonly (readonly string[])[];
  /** The words for AM, and those for PM. */
  readonly halfDayNames?: readonly (readonly string[])[];
  readonly calendar?: Calendar;
}

/** What has to be known of a column to read its dates. */
export interface DateSpelling extends DateLocale {
  /** Default: `ymd`. It matters only where a text does not show its order. */
  readonly order?: FieldOrder;
  /** The first of the hundred years that two digits can mean. */
  readonly firstYear?: number;
}

/** A longer text is no date. This also bounds the backtracking. */
export const MAX_DATE_LENGTH = 100;

/** A lower-case letter or mark of a script that has spaces between its words. */
export const LETTER = "[a-z\\u00c0-\\u1fff\\u200c\\u200d\\uac00-\\ud7a3]";

/** Applied first, to the text in lower case with ASCII digits. */
export const CLEANING_RULES: readonly Rule[] = [
  ...SPACE_RULES,
  [`(${LETTER})\\.`, "$1"],
  [`(?<!${LETTER})([ap]) m(?!${LETTER})`, "$1m"],
  ["^(\\d{8})[t _-]?(\\d\\d)(\\d\\d)(\\d\\d)(?!\\d)", "$1 $2:$3:$4"],
  ["^(\\d{8})[t _-]?(\\d\\d)(\\d\\d)(?!\\d)", "$1 $2:$3"],
  ["元年", "1年"],
];

/** Matches a cleaned text that starts with this era and a date in it, as `令和3年4月25日` does. */
export function eraPattern(name: string): string {
  return `^(?:${name}) ?(\\d{1,3}) ?[年./] ?(\\d\\d?) ?[月./] ?(\\d\\d?)(?!\\d)`;
}

/** Its groups are the hour, minute, second and fraction, and an offset's sign, hours and minutes. */
export const CLOCK = "(?<!\\d)(\\d\\d?):(\\d\\d?)(?::(\\d\\d?)(?:[.,:](\\d+))?)?(?!\\d)" +
  "(?: ?(?:[ap]m)? ?(?:z|utc|gmt)? ?([+-])(\\d\\d?)(?::?(\\d\\d))?(?![\\d./:-]))?";

/**
 * What `dateRules` make of a date. Its groups are the year, month, day and week, and then the hour,
 * minute and second of a time without colons, such as `14h35`, `14.35 Uhr` or `14時35分`.
 */
export const FIELDS = "^D(\\d+) (?:M?(\\d\\d?) (\\d\\d?)|W(\\d\\d))" +
  "(?:[ _]+(\\d\\d?)(?:[ _]+(\\d\\d?)(?:[ _]+(\\d\\d?))?)?)?[ _]*$";

const ENGLISH = MONTH_NAMES.map((name) =>
  Array.from({ length: name.length - 2 }, (_, i) => name.slice(0, i + 3))
);

/** A name as it stands in a cleaned text. */
export function cleanName(name: string): string {
  return name.toLowerCase().replaceAll(".", "").replace(/\s+/g, " ").trim();
}

function anyWord(names: readonly string[]): string {
  const words = names.map((name) => escapePattern(cleanName(name)));
  return `(?<!${LETTER})(?:${words.join("|")})(?!${LETTER})`;
}

/** The patterns that show a time to be AM, and PM. `am` must follow a digit, as it is German too. */
export function halfDayPatterns({ halfDayNames }: DateLocale): string[] {
  return ["am", "pm"].map((english, half) =>
    `\\d ?${english}(?![a-z])${halfDayNames ? `|${anyWord(halfDayNames[half])}` : ""}`
  );
}

const [SHORT, LONG, TWO] = ["(\\d\\d?)", "(\\d{4})", "(\\d\\d)"];
const [YEAR, MONTH, NAME] = ["(\\d{4}|\\d\\d)", "M?(\\d\\d?)", "M(\\d\\d?)"];

/** A date with a long year or a month's name is plain enough to stand among any words. */
function amongWords(fields: readonly string[], date: string): Rule {
  return [`^[ _]*${fields.join("[ _]+")}(?!\\d)`, `D${date}`];
}

/** Three short numbers may only follow a weekday, or ids such as `r1c2s21` would be dates. */
function digitsOnly(fields: readonly string[], date: string): Rule {
  return [`^(?:_? +)?${fields.join(" +")}(?!\\d)`, `D${date}`];
}

/** With two fields, any further number would show that the text is something else. */
function wholeText(fields: readonly string[], date: string): Rule {
  return [`^[ _]*${fields.join("[ _]+")}[ _]*$`, `D${date}`];
}

const DAY_THEN_NAME = amongWords([SHORT, NAME, YEAR], "$3 $2 $1");
const NAME_THEN_DAY = amongWords([NAME, SHORT, YEAR], "$3 $1 $2");

/** The forms that each order reads, besides those that show their own order. */
const FORMS: Readonly<Record<Exclude<FieldOrder, "none">, readonly Rule[]>> = {
  dmy: [
    ...[DAY_THEN_NAME, NAME_THEN_DAY],
    amongWords([SHORT, SHORT, LONG], "$3 $2 $1"),
    digitsOnly([SHORT, SHORT, TWO], "$3 $2 $1"),
  ],
  mdy: [
    ...[DAY_THEN_NAME, NAME_THEN_DAY],
    amongWords([SHORT, SHORT, LONG], "$3 $1 $2"),
    digitsOnly([SHORT, SHORT, TWO], "$3 $1 $2"),
  ],
  // `05-Jan-23` is day first wherever it is written, so it is no reason to ask for the order.
  ymd: [
    amongWords([SHORT, NAME, LONG], "$3 $2 $1"),
    amongWords([NAME, SHORT, LONG], "$3 $1 $2"),
    digitsOnly([TWO, SHORT, SHORT], "$1 $2 $3"),
  ],
  // Excel shows `Jan-01` as `1-Jan`.
  my: [
    wholeText([NAME, TWO], "$2 $1 1"),
    wholeText([SHORT, NAME], "$1 $2 1"),
    [`^${TWO} ${TWO}$`, "D$2 $1 1"],
    [`^${LONG}${TWO}$`, "D$1 $2 1"],
  ],
  // 2000 has a 29 February.
  dm: [wholeText([SHORT, NAME], "2000 $2 $1"), wholeText([NAME, SHORT], "2000 $1 $2")],
};

const TIME_OF_DAY_RULES: readonly Rule[] = [
  // Whatever stands beside a clock is passed over, as in `01:10 +1 day`.
  [`^.*?${CLOCK}.*$`, ""],
  ["^(\\d\\d)(\\d\\d)(\\d\\d)?$", "$1 $2 $3"],
  ["[^\\d]+", " "],
  ["^", "D1970 1 1 "],
];

/**
 * The rules that turn a cleaned text into what `FIELDS` matches, and leave out its `CLOCK`. Capitals
 * mark what is recognised, a space stands for separators, and `_` for any other word.
 */
export function dateRules({ order = "ymd", monthNames = ENGLISH }: DateSpelling): Rule[] {
  if (order === "none") return [...TIME_OF_DAY_RULES];
  return [
    [CLOCK, " "],
    ["^(\\d\\d?)(\\d\\d)((?:19|20)\\d\\d)(?!\\d)", "$1 $2 $3"],
    ["^(\\d{4})(\\d\\d)(\\d\\d)(?!\\d)", "$1 $2 $3"],
    ["^(\\d{4})-?w([0-4]\\d|5[0-3])(?!\\d)", "D$1 W$2"],
    ...[1, 2, 3, 4].map((quarter): Rule => [
      `^(?:(\\d{4})[ -]?q${quarter}|q${quarter}[ /-]?(\\d{4}))(?!\\d)`,
      `D$1$2 ${3 * quarter - 2} 1`,
    ]),
    [eraPattern(ERAS.map(([name]) => name).join("|")), "D$1 $2 $3"],
    ["^(\\d\\d) ?[年년] ?(\\d\\d?) ?[月월] ?(\\d\\d?)(?!\\d)", "D$1 $2 $3"],
    ...monthNames.map((names, i): Rule => [anyWord(names), ` M${i + 1} `]),
    ["[ ,./'’年月日년월일-]+", " "],
    ["[^\\dDMW ]+", "_"],
    // A weekday may be spelt as a month is: `mar` is Tuesday in French, Italian and Spanish.
    ["^ M\\d+(?=.*M| \\d\\d? \\d\\d? \\d{4})", "_"],
    amongWords([LONG, MONTH, SHORT], "$1 $2 $3"),
    amongWords([LONG, SHORT, NAME], "$1 $3 $2"),
    ...FORMS[order],
    wholeText([NAME, LONG], "$2 $1 1"),
    wholeText([LONG, NAME], "$1 $2 1"),
    [`^${LONG} ${SHORT} *$`, "D$1 $2 1"],
    [`^${SHORT} ${LONG} *$`, "D$2 $1 1"],
  ];
}
