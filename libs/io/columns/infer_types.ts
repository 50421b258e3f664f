import { defineNote, defineWarning, quoted } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import {
  type Column,
  type ColumnReading,
  type Dictionary,
  PackedDictionary,
  textsOf,
} from "@perspec/table";
import { commonMark, type DecimalMark, otherMark } from "../cells/spelling.ts";
import { ReaderNotices } from "../reader_notices.ts";
import type { ColumnRule, InferenceContext } from "./column_rule.ts";
import { chooseMark } from "./decimal_mark.ts";
import { hasValues, UntypedColumn } from "./untyped_column.ts";

/** Texts that are checked first, so that a column of a million ids is rejected early. */
const TEXTS_SAMPLED = 1000;

export const keptDigits = defineNote<{ column: string; text: string }>(
  "kept-as-text",
  ({ column, text }) =>
    `Column ${quoted(column)} stays text, to keep the digits of ${quoted(text)}; types can make ` +
    "it a number.",
);

const roundedDigits = defineWarning<{ column: string; text: string; fraction: string }>(
  "rounded-digits",
  ({ column, text, fraction }) =>
    `Column ${quoted(column)} is read as numbers because of ${quoted(fraction)}, so ${
      quoted(text)
    } loses its last digits. If these are ids, declare the column as text under types.`,
);

/** A column, with what was learned of how its cells were written. */
export interface InferredColumn {
  readonly column: Column;
  readonly reading?: ColumnReading;
}

/** Texts whose digits a number would not keep, and the first text that has a fraction. */
interface Digits {
  /** Such as `007`. */
  readonly padded?: string;
  /** An integer above 2^53. */
  readonly long?: string;
  /** Such an integer whose digits change when it is read as a double. */
  readonly rounded?: string;
  readonly fraction?: string;
}

/** Whether an integer is a double's exact value, or its shortest digits followed by zeros. */
function spellsDouble(integer: string): boolean {
  const value = Number(integer);
  const shortest = value.toExponential().replace(/e.*|\D/g, "");
  return Number.isFinite(value) &&
    (BigInt(value) === BigInt(integer) ||
      shortest === integer.replace(/^[+-]/, "").replace(/(?<!0)0+$/, ""));
}

function surveyDigits(texts: Dictionary, limit: number): Digits {
  let long: string | undefined, rounded: string | undefined, fraction: string | undefined;
  const short = new Set<string>();
  for (let code = 0; code < Math.min(texts.length, limit); code++) {
    const text = texts.at(code)!.trim();
    if (!/^[+-]?\d+$/.test(text)) fraction ??= /\d[.,e]/i.test(text) ? text : undefined;
    else if (/^\+?0\d\d/.test(text)) return { padded: text };
    else if (!Number.isSafeInteger(Number(text))) {
      long ??= text;
      rounded ??= spellsDouble(text) ? undefined : text;
    } else if (text.length <= 2) short.add(text);
  }
  // Days and hours are padded to two digits, and lose nothing unless both `01` and `1` occur.
  const padded = [...short].find((text) => /^0\d/.test(text) && short.has(text[1]));
  return { padded, long, rounded, fraction };
}

/** The text that makes a column one of ids, if there is one. */
function identifierIn({ padded, long, fraction }: Digits): string | undefined {
  return padded ?? (fraction ? undefined : long);
}

/** Whether every text is digits, with or without a sign. */
function holdsIntegers(texts: Dictionary): boolean {
  if (!(texts instanceof PackedDictionary)) {
    return textsOf(texts).every((text) => /^[+-]?\d+$/.test(text));
  }
  const { bytes, offsets } = texts;
  for (let code = 0; code < texts.length; code++) {
    const signed = bytes[offsets[code]] === 0x2d || bytes[offsets[code]] === 0x2b;
    for (let at = offsets[code] + Number(signed); at < offsets[code + 1]; at++) {
      if (bytes[at] < 0x30 || bytes[at] > 0x39) return false;
    }
  }
  return true;
}

function shownMark(untyped: UntypedColumn): DecimalMark | undefined {
  const { rule: { type }, column } = untyped;
  const holdsIds = !type && identifierIn(surveyDigits(column.dictionary, TEXTS_SAMPLED));
  return type === "boolean" || holdsIds ? undefined : untyped.mark;
}

/** The column of an undeclared type, if it has to stay text. */
function keptAsText(untyped: UntypedColumn, fileMark?: DecimalMark): Column | undefined {
  const { column, context, rule: { name } } = untyped;
  let digits = surveyDigits(column.dictionary, TEXTS_SAMPLED);
  if (!identifierIn(digits)) {
    if (!untyped.fits(".") && !untyped.fits(",")) return column;
    // Between commas, and beside decimal points, "1,2" is more likely a list.
    const mayBeList = context.delimiter === "," && untyped.quantity.unit === undefined;
    if (mayBeList && fileMark === "." && !untyped.fits(".")) return column;
    digits = surveyDigits(column.dictionary, Infinity);
  }
  const identifier = identifierIn(digits);
  if (!identifier) {
    const { rounded: text, fraction } = digits;
    if (text && fraction) context.notices.add(roundedDigits({ column: name, text, fraction }));
    return undefined;
  }
  context.notices.add(keptDigits({ column: name, text: identifier }));
  return holdsIntegers(column.dictionary) ? { ...column, order: "numeric" } : column;
}

function infer(untyped: UntypedColumn, fileMark?: DecimalMark): InferredColumn {
  const { rule, column, context } = untyped;
  if (rule.type !== "number") {
    const booleans = untyped.booleans();
    if (rule.type || hasValues(booleans)) return { column: untyped.convert("boolean", booleans) };
    const text = keptAsText(untyped, fileMark);
    if (text) return { column: text };
  }
  const mark = chooseMark(untyped, fileMark);
  if (!mark) return { column };
  const numbers = untyped.convert("number", untyped.numbers(mark));
  if (rule.trained) return { column: numbers };
  const { unit } = untyped.quantity;
  const grouped = untyped.has((text) => text.includes(otherMark(mark)));
  const known = context.decimal ?? untyped.mark ?? fileMark ?? (grouped ? mark : undefined);
  return { column: numbers, reading: { decimal: known, grouped: grouped || undefined, unit } };
}

/**
 * Turns the text columns that spell numbers or truth values into those, and says which decimal mark
 * prevails. Only distinct texts are looked at, so trying every unusual spelling is cheap.
 */
export function inferTypes(
  rules: readonly ColumnRule[],
  columns: readonly Column[],
  context: InferenceContext,
): { inferred: InferredColumn[]; decimal?: DecimalMark } {
  const untypedColumns = columns.map((column, i) =>
    column.type === "text" && rules[i].type !== "text"
      ? new UntypedColumn(rules[i], column, context)
      : undefined
  );
  const decimal = context.decimal ?? context.likelyDecimal ??
    commonMark(untypedColumns.map((untyped) => untyped && shownMark(untyped)));
  const inferred = columns.map((column, i) => {
    if (untypedColumns[i]) return infer(untypedColumns[i], decimal);
    return column.type === "number" ? { column, reading: { decimal } } : { column };
  });
  return { inferred, decimal };
}

/** Infers the type of a column of mixed values: it is numeric if its texts are only missing markers. */
export function inferMixed(
  name: string,
  column: Column,
  locate: Dataset["locate"],
): InferredColumn {
  return inferTypes([{ name }], [column], { decimal: ".", notices: new ReaderNotices(), locate })
    .inferred[0];
}
