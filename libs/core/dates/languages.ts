/** The names of the months and of AM and PM in other languages, as `Intl` gives them. */
import type { Calendar } from "./calendars.ts";
import { cleanName, LETTER } from "./grammar.ts";

/** Where two languages fit a column equally well, the earlier is chosen. */
const LOCALES = (
  "en es fr de pt it nl ru pl tr uk ro sv da nb fi cs sk hu el bg hr sr sr-Latn sl lt lv et " +
  "de-AT ca eu gl is sq mk be ka hy az kk uz ar ar-MA ar-DZ he fa ur hi bn mr gu pa ta te kn ml " +
  "th vi id ms fil sw af am zh zh-TW ja ko"
).split(" ");

/** A shorter word may be an abbreviation of too many things. */
const MIN_ABBREVIATION = 3;
const WORD = new RegExp(`${LETTER}+`, "g");

export function splitDateWords(text: string): string[] {
  return text.match(WORD) ?? [];
}

function formatter(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(locale, { calendar: "gregory", timeZone: "UTC", ...options });
}

/** A month's names are the words in its dates, and in no other month's. That covers their cases. */
function listMonthNames(locale: string, calendar = "gregory"): string[][] {
  // The Persian year starts late in March.
  const first = calendar === "persian" ? 3 : 0;
  const formats = (["long", "short"] as const)
    .flatMap((month) => [{ month }, { month, day: "numeric", year: "numeric" } as const])
    .map((options) => formatter(locale, { ...options, calendar }));
  const words = Array.from({ length: 12 }, (_, month) => {
    const texts = formats.map((format) =>
      cleanName(format.format(Date.UTC(2001, first + month, 5)))
    );
    return [...new Set(texts.flatMap(splitDateWords))];
  });
  return words.map((own) =>
    own.filter((word) => words.every((other) => other === own || !other.includes(word)))
  );
}

/** A half of the day may have several names, as in Taiwan. */
function listHalfDayNames(locale: string): string[][] {
  const format = formatter(locale, { timeStyle: "short", hour12: true });
  return [[1, 6, 9], [12, 15, 21]].map((hours) => {
    const parts = hours.flatMap((hour) => format.formatToParts(Date.UTC(2001, 0, 5, hour, 30)));
    return [...new Set(parts.filter((p) => p.type === "dayPeriod").map((p) => cleanName(p.value)))];
  });
}

let monthNames: string[][][] | undefined;
let halfDayNames: string[][][] | undefined;

/** For each language, the words for AM and PM. */
export function allHalfDayNames(): readonly string[][][] {
  return halfDayNames ??= LOCALES.map(listHalfDayNames)
    .filter(([am, pm]) => am.length > 0 && pm.length > 0 && !/^p ?m$/.test(pm[0]));
}

/** Exports often lose the accents. */
function withoutAccents(word: string): string {
  return word.normalize("NFD").replace(/[\u0300-\u036f]/g, "");
}

type Likeness = (word: string, name: string) => boolean;

const isName: Likeness = (word, name) => word === name;
const isPrefix: Likeness = (word, name) => word.length >= MIN_ABBREVIATION && name.startsWith(word);
/** The name with letters left out, as `Mrz` is of `März`. */
const isContraction: Likeness = (word, name) =>
  word.length >= MIN_ABBREVIATION && new RegExp(`^${[...word].join(".*")}`).test(name);

type Words = readonly string[];

/**
 * The words that are like the names of exactly one month, and the texts that have no such word. A
 * word that stands beside a closer likeness is a weekday or the like.
 */
function matchMonths(texts: readonly Words[], language: readonly Words[], tests: Likeness[]) {
  const plainNames = language.map((names) => names.map(withoutAccents));
  const monthByWord = new Map<string, number>();
  const isExplained = (text: Words): boolean => text.some((word) => monthByWord.has(word));
  const unexplained = tests.map((isLike) => {
    const settled = new Set(texts.filter(isExplained).flat());
    for (const word of new Set(texts.flat())) {
      if (settled.has(word)) continue;
      const plain = withoutAccents(word);
      const months = plainNames.flatMap((names, i) => names.some((n) => isLike(plain, n)) ? i : []);
      if (months.length === 1) monthByWord.set(word, months[0]);
    }
    return texts.filter((text) => !isExplained(text)).length;
  });
  return { language, monthByWord, unexplained };
}

/**
 * The month names of the language that explains the most texts, each given as its words. The
 * spellings that the texts use are among them, so that reading them needs no `Intl`.
 */
export function findMonthNames(all: readonly Words[], calendar?: Calendar): string[][] | undefined {
  const languages = calendar === "persian"
    ? [listMonthNames("fa", calendar)]
    : monthNames ??= LOCALES.map((locale) => listMonthNames(locale))
      .filter((language) => language.every((names) => names.length > 0));
  const texts = [...new Map(all.map((words) => [words.join(), words])).values()];
  const [{ language, unexplained }] = languages
    .map((language) => matchMonths(texts, language, [isName, isPrefix]))
    .sort((a, b) => a.unexplained[1] - b.unexplained[1] || a.unexplained[0] - b.unexplained[0]);
  if (unexplained[1] === texts.length) return undefined;
  const { monthByWord } = matchMonths(texts, language, [isName, isPrefix, isContraction]);
  return language.map((names, month) => {
    const used = [...monthByWord.keys()].filter((word) => monthByWord.get(word) === month);
    return [...new Set([...names, ...used])];
  });
}
