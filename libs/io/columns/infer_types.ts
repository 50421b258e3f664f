import { quoted } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import {
  type Column,
  type ColumnReading,
  type Dictionary,
  PackedDictionary,
  textsOf,
} from "@perspec/table";
import { commonMark, type DecimalMark, otherMark } from "../cells/spelling.ts";
import { Findings } from "../findings.ts";
import { Candidate, hasValues } from "./candidate.ts";
import type { ColumnRule, InferenceContext } from "./column_rule.ts";
import { chooseMark } from "./decimal_mark.ts";

/** Checking this many texts first spares a column of a million ids the rest. */
const TEXTS_SAMPLED = 1000;

/** A column, with what was learned of how its cells were written. */
export interface Inferred {
  readonly column: Column;
  readonly reading?: ColumnReading;
}

/** Among the first texts, one whose digits a number would not keep: `007`, or an id above 2^53. */
function findCode(texts: Dictionary, limit: number): string | undefined {
  let long: string | undefined;
  let fractions = false;
  const short = new Set<string>();
  for (let code = 0; code < Math.min(texts.length, limit); code++) {
    const text = texts.at(code)!.trim();
    if (!/^[+-]?\d+$/.test(text)) fractions ||= /\d[.,e]/i.test(text);
    else if (/^\+?0\d\d/.test(text)) return text;
    else if (!Number.isSafeInteger(Number(text))) long ??= text;
    else if (text.length <= 2) short.add(text);
  }
  // Days and hours are padded to two digits, and lose nothing unless both `01` and `1` occur.
  const padded = [...short].find((text) => /^0\d/.test(text) && short.has(text[1]));
  return padded ?? (fractions ? undefined : long);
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

function shownMark(candidate: Candidate): DecimalMark | undefined {
  const { rule: { type }, column } = candidate;
  if (type === "boolean" || (!type && findCode(column.dictionary, TEXTS_SAMPLED))) return undefined;
  return candidate.mark;
}

/** The column of an undeclared type, if it has to stay text. */
function keptAsText(candidate: Candidate, fileMark?: DecimalMark): Column | undefined {
  const { column, context, rule: { name } } = candidate;
  let code = findCode(column.dictionary, TEXTS_SAMPLED);
  if (!code) {
    if (!candidate.fits(".") && !candidate.fits(",")) return column;
    // Between commas, and beside decimal points, "1,2" is more likely a list.
    const mayBeList = context.delimiter === "," && candidate.quantity.unit === undefined;
    if (mayBeList && fileMark === "." && !candidate.fits(".")) return column;
    code = findCode(column.dictionary, Infinity);
  }
  if (!code) return undefined;
  context.findings.note(
    "kept-as-text",
    `Column ${quoted(name)} stays text, to keep the digits of ${quoted(code)}; types can make it ` +
      "a number.",
    { column: name, text: code },
  );
  return holdsIntegers(column.dictionary) ? { ...column, order: "numeric" } : column;
}

function infer(candidate: Candidate, fileMark?: DecimalMark): Inferred {
  const { rule, column, context } = candidate;
  if (rule.type !== "number") {
    const booleans = candidate.booleans();
    if (rule.type || hasValues(booleans)) return { column: candidate.convert("boolean", booleans) };
    const text = keptAsText(candidate, fileMark);
    if (text) return { column: text };
  }
  const mark = chooseMark(candidate, fileMark);
  if (!mark) return { column };
  const numbers = candidate.convert("number", candidate.numbers(mark));
  if (rule.trained) return { column: numbers };
  const { unit } = candidate.quantity;
  const grouped = candidate.has((text) => text.includes(otherMark(mark)));
  const known = context.decimal ?? candidate.mark ?? fileMark ?? (grouped ? mark : undefined);
  return { column: numbers, reading: { decimal: known, grouped: grouped || undefined, unit } };
}

/**
 * Turns the text columns that spell numbers or truth values into those, and says which decimal mark
 * prevails. Only distinct texts are looked at, so every unusual spelling can be afforded here.
 */
export function inferTypes(
  rules: readonly ColumnRule[],
  columns: readonly Column[],
  context: InferenceContext,
): { inferred: Inferred[]; decimal?: DecimalMark } {
  const candidates = columns.map((column, i) =>
    column.type === "text" && rules[i].type !== "text"
      ? new Candidate(rules[i], column, context)
      : undefined
  );
  const decimal = context.decimal ?? context.likelyDecimal ??
    commonMark(candidates.map((candidate) => candidate && shownMark(candidate)));
  const inferred = columns.map((column, i) => {
    if (candidates[i]) return infer(candidates[i], decimal);
    return column.type === "number" ? { column, reading: { decimal } } : { column };
  });
  return { inferred, decimal };
}

/** The column that texts among numbers come to: numbers, if the rest only mark missing values. */
export function inferMixed(name: string, column: Column, locate: Dataset["locate"]): Inferred {
  return inferTypes([{ name }], [column], { decimal: ".", findings: new Findings(), locate })
    .inferred[0];
}
