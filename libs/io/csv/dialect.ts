import type { ReadingRecord } from "@perspec/plugin";
import { isMissingMarker, isNumber } from "../cells/spelling.ts";
import { decode } from "../text/bytes.ts";
import type { CsvOptions } from "./options.ts";
import { scanSample, type TextSample } from "./sample.ts";
import type { Dialect } from "./syntax.ts";

/** In order of preference: a comma is the likeliest to be part of a cell. */
const DELIMITERS = ["\t", ";", "|", ",", "\x01", "þ", "，"];

/** The option `delimiter`, in which a tab may be spelt out. */
export function givenDelimiter(option: string): string {
  return /^(\\t|tab)$/.test(option) ? "\t" : option;
}

/** The most frequent number; the largest, among equals. */
export function mode(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || b - a)[0]?.[0] ?? 0;
}

interface ScoredDialect {
  readonly dialect: Dialect;
  /** The share of records that have the usual number of cells, if that is more than one. */
  readonly score: number;
  readonly firstWidth: number;
  readonly usualWidth: number;
  readonly broken: boolean;
}

function scoreDialect(sample: TextSample, dialect: Dialect): ScoredDialect {
  const widths: number[] = [];
  const broken = !!scanSample(sample, dialect, (scanner) => {
    const { bytes, cells } = scanner;
    const blank = scanner.width(0) === 1 && cells[0] === cells[1];
    const comment = /^[#~%] /.test(String.fromCharCode(bytes[cells[0]], bytes[cells[0] + 1]));
    const width = scanner.width(0);
    const endsInSpace = dialect.delimiter === " " && cells[2 * width - 2] === cells[2 * width - 1];
    if (!blank && !comment) widths.push(width - Number(endsInSpace));
  });
  const several = widths.filter((width) => width > 1);
  const usual = mode(several);
  // A header or a title may be the odd one out, so any row with several cells earns a point.
  const points = several.filter((width) => width === usual).length + several.length;
  const plausible = widths[0] > 1 || several.length >= widths.length / 2;
  const score = plausible ? points / (2 * (widths.length + Number(broken)) || 1) : 0;
  return { dialect, score, firstWidth: widths[0] ?? 0, usualWidth: usual, broken };
}

/** Apostrophes are taken for quotes only where they enclose whole cells and nothing else does. */
function detectQuote(text: string, delimiter: string): string {
  const cells = text.replace(/'(?<=(?:^|[,;|\t\n]) ?')[^'\r\n]*'/g, "'_'")
    .split(/[\r\n]/).slice(0, -1).flatMap((line) => line.split(delimiter))
    .map((cell) => cell.trim()).filter((cell) => /^["']/.test(cell));
  return cells.length > 0 && cells.every((cell) => cell === "'_'") ? "'" : '"';
}

/** Other quoting rules to try when quotes do not pair up. Text between tabs is often not quoted at all. */
export function otherQuotings(
  { delimiter }: Dialect,
  { quote, escape }: CsvOptions,
): ({ escape: "\\" } | { quote: "" })[] {
  if (escape !== undefined) return [];
  const bare = delimiter === "\t" && quote === undefined;
  return bare ? [{ escape: "\\" }, { quote: "" }] : [{ escape: "\\" }];
}

function bestQuoting(
  sample: TextSample,
  text: string,
  delimiter: string,
  options: CsvOptions,
): ScoredDialect {
  const quote = options.quote ?? (text.includes("'") ? detectQuote(text, delimiter) : '"');
  const { escape = quote, comment, multiLine } = options;
  const dialect = { delimiter, quote, escape, comment, multiLine };
  const fit = scoreDialect(sample, dialect);
  if (!fit.broken && fit.score === 1) return fit;
  return otherQuotings(dialect, options).map((other) =>
    scoreDialect(sample, { ...dialect, ...other })
  )
    .find((other) => !other.broken && (fit.broken || other.score > fit.score)) ?? fit;
}

/** Whether all lines have a number in the same column. One with adjacent quoted cells needs none. */
function shareNumberColumn(lines: readonly string[]): boolean {
  const rows = lines.filter((line) => line.trim() !== "" && !line.includes('" "'))
    .map((line) => line.match(/"[^"]*"|'[^']*'(?!\S)|\S+/g) ?? []);
  const fits = (cell?: string): boolean => !!cell && (isNumber(cell) || isMissingMarker(cell));
  return rows.length === 0 || (rows.every((cells) => cells.some(isNumber)) &&
    rows[0].some((_, column) => rows.every((cells) => fits(cells[column]))));
}

/** Whether spaces separate columns, and not just the words of a single column. */
function isSpaced(
  { score, broken, firstWidth, usualWidth }: ScoredDialect,
  lines: readonly string[],
): boolean {
  return !broken && score > 0.7 && (shareNumberColumn(lines.slice(-20).slice(1)) ||
    (score === 1 && firstWidth === usualWidth && usualWidth > 2 && lines.length > 10));
}

/** The dialect that gives the first records the most uniform number of cells. The training data's is tried first. */
export function detectDialect(
  sample: TextSample,
  options: CsvOptions,
  trained?: ReadingRecord,
): ScoredDialect {
  const text = decode(sample.bytes, 0, 2 ** 14);
  const fit = (delimiter: string): ScoredDialect => bestQuoting(sample, text, delimiter, options);
  if (options.delimiter) return fit(givenDelimiter(options.delimiter));
  if (trained?.delimiter && trained.columns) {
    const { quote, escape } = trained.options ?? {};
    const same = bestQuoting(
      sample,
      text,
      trained.delimiter,
      { quote, escape, ...options } as CsvOptions,
    );
    const lacking = trained.columns.length - same.usualWidth;
    if (same.score === 1 && (lacking <= 1 || !/[,;|\t]/.test(text))) return same;
  }
  // Tabs that only ever stand beside another delimiter are padding.
  const unpadded = /[,;]/.test(text)
    ? text.replace(/(?<=[,;]|^)\t+|(?<!\t)\t+(?=[,;]|$)/gm, "")
    : text;
  const [best] = DELIMITERS.filter((delimiter) => unpadded.includes(delimiter)).map(fit)
    .sort((a, b) => b.score - a.score);
  const lines = text.split(/[\r\n]+/).slice(0, -1);
  // Columns that were aligned for reading have runs of tabs, or tabs and spaces by turns.
  const linedUp = best?.dialect.delimiter === "\t" &&
    ((best.score < 1 && best.firstWidth > 1 && /\t[ \t]+\S/.test(text)) ||
      /^ *-?[\d.]+ {2,}-?[\d.]+ /.test(lines.at(-1) ?? ""));
  if (linedUp && fit(" ").score === 1) return fit(" ");
  if (best?.score > 0 && best.firstWidth > 1) return best;
  // One name above numbers with decimal commas is one column.
  const numbers = best?.dialect.delimiter === "," && lines.length > 1 &&
    lines.slice(1).every(isNumber);
  if (numbers) return fit(";");
  if (best?.score > 0) return best;
  const spaced = fit(" ");
  return isSpaced(spaced, lines) ? spaced : fit(",");
}
