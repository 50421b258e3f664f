import { formatLocation, type Location, quoted, UserError } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import type { Column, Dictionary, TextColumn } from "@perspec/table";
import type { Findings } from "../findings.ts";
import { narrowed } from "./number_store.ts";
import { commonMark, type DecimalMark, isGap, numberIn, truthIn } from "./spelling.ts";

/** What the user, or the training data, says of a column. */
export interface ColumnRule {
  readonly name: string;
  readonly type?: "number" | "text" | "boolean";
  /** The type is that of the training data. */
  readonly trained?: boolean;
  /** The training data has no such column, so nothing in it is worth a refusal. */
  readonly extra?: boolean;
  readonly markers?: readonly string[];
}

export interface Setting {
  /** The decimal mark that the user gave: no other is tried. */
  readonly decimal?: DecimalMark;
  /** The decimal mark that the first rows show. */
  readonly likelyDecimal?: DecimalMark;
  readonly delimiter?: string;
  readonly findings: Findings;
  /** By a row's position in the columns. */
  readonly locate: Dataset["locate"];
}

/** Each distinct text's value, or the code of the first that has none. */
type Reading = Float64Array | number;

function readAll(texts: Dictionary, rule: ColumnRule, read: (text: string) => number): Reading {
  const values = new Float64Array(texts.length);
  const marked = rule.markers?.map(read) ?? [];
  for (let code = 0; code < texts.length; code++) {
    const text = texts.at(code)!;
    const value = read(text);
    if (Number.isNaN(value) && !isGap(text, rule.markers)) return code;
    values[code] = marked.includes(value) ? NaN : value;
  }
  return values;
}

/** Among the first texts, one whose digits a number would not keep: `007`, or an id above 2^53. */
function findCode(texts: Dictionary, most: number): string | undefined {
  let long: string | undefined;
  let fractions = false;
  const short = new Set<string>();
  for (let code = 0; code < Math.min(texts.length, most); code++) {
    const text = texts.at(code)!.trim();
    if (!/^[+-]?\d+$/.test(text)) fractions ||= /\d[.,e]/i.test(text);
    else if (/^\+?0\d\d/.test(text)) return text;
    else if (!Number.isSafeInteger(Number(text))) long ??= text;
    else if (text.length <= 2) short.add(text);
  }
  // Days and hours are padded to two digits, and lose nothing unless both `01` and `1` occur.
  const twin = [...short].find((text) => /^0\d/.test(text) && short.has(text[1]));
  return twin ?? (fractions ? undefined : long);
}

/** A text column whose type is still open, read with both decimal marks. */
class Draft {
  private readonly readings = new Map<DecimalMark, Reading>();

  constructor(readonly rule: ColumnRule, readonly column: TextColumn, readonly setting: Setting) {}

  /** The mark that this column shows by itself. */
  get mark(): DecimalMark | undefined {
    if (this.rule.type === "boolean" || (!this.rule.type && this.code(1000))) return undefined;
    const [point, comma] = [this.fits("."), this.fits(",")];
    return point === comma ? undefined : point ? "." : ",";
  }

  settle(fileMark: DecimalMark | undefined): Column {
    const { rule, column, setting } = this;
    if (rule.type !== "number") {
      const truths = readAll(column.dictionary, rule, (text) => truthIn(text, !!rule.type));
      if (rule.type || hasValues(truths)) return this.convert("boolean", truths);
      if (this.staysText(fileMark)) return column;
    }
    const mark = setting.decimal ?? this.mark ?? fileMark ?? this.guessMark();
    if (!mark) return column;
    if (fileMark && mark !== fileMark) {
      setting.findings.warn(
        "mixed-decimals",
        `Column ${quoted(rule.name)} is read with the decimal mark "${mark}", but others with ` +
          `"${fileMark}". If that is wrong, set decimal or types.`,
      );
    }
    return this.convert("number", this.reading(mark));
  }

  private reading(mark: DecimalMark): Reading {
    const reading = this.readings.get(mark) ??
      readAll(this.column.dictionary, this.rule, (text) => numberIn(text, mark));
    this.readings.set(mark, reading);
    return reading;
  }

  private fits(mark: DecimalMark): boolean {
    return (this.setting.decimal ?? mark) === mark && hasValues(this.reading(mark));
  }

  private code(most: number): string | undefined {
    return findCode(this.column.dictionary, most);
  }

  private staysText(fileMark: DecimalMark | undefined): boolean {
    // A look at the first texts spares a column of a million ids the rest.
    let code = this.code(1000);
    if (!code) {
      if (!this.fits(".") && !this.fits(",")) return true;
      // Between commas, and beside decimal points, "1,2" is more likely a list.
      if (this.setting.delimiter === "," && fileMark === "." && !this.fits(".")) return true;
      code = this.code(Infinity);
    }
    if (!code) return false;
    this.setting.findings.note(
      `Column ${quoted(this.rule.name)} stays text, to keep the digits of ${quoted(code)}; ` +
        "types can make it a number.",
    );
    return true;
  }

  /** The mark to use where nothing in the file shows one; undefined leaves the column as text. */
  private guessMark(): DecimalMark | undefined {
    const [point, comma] = [this.reading("."), this.reading(",")];
    if (typeof point === "number" || typeof comma === "number") return ".";
    const code = point.findIndex((value, i) => !Object.is(value, comma[i]));
    if (code < 0) return ".";
    if (this.rule.extra) return undefined;
    const text = this.column.dictionary.at(code)!;
    const location = this.locationOf(code);
    const message = `${quoted(text)} in column ${quoted(this.rule.name)} is ambiguous: ` +
      `it may be ${point[code]} or ${comma[code]}`;
    const hint = `Set decimal: "." for ${point[code]}, or decimal: "," for ${comma[code]}.`;
    if (text.includes(",") && this.setting.delimiter !== ",") {
      throw new UserError({ message, hint, location });
    }
    this.setting.findings.warn(
      "ambiguous-number",
      `${formatLocation(location)}: ${message}, and is read as ${point[code]}. ${hint}`,
    );
    return ".";
  }

  private locationOf(code: number): Location {
    return this.setting.locate((this.column.codes as Int32Array).indexOf(code), this.rule.name);
  }

  private convert(type: "number" | "boolean", reading: Reading): Column {
    if (typeof reading === "number") throw this.misfit(type, reading);
    const { codes } = this.column;
    const values = new Float64Array(codes.length);
    for (let row = 0; row < codes.length; row++) {
      values[row] = codes[row] < 0 ? NaN : reading[codes[row]];
    }
    return { type, values: narrowed(values) };
  }

  private misfit(type: "number" | "boolean", code: number): UserError {
    const { name, trained } = this.rule;
    const wanted = type === "number" ? "a number" : "true or false";
    const why = trained ? "as in the training data" : "as types asks";
    return new UserError({
      message: `${quoted(this.column.dictionary.at(code))} in column ${quoted(name)} is not ` +
        `${wanted}, ${why}`,
      hint: "Correct the cell, or leave it empty if it has no value.",
      location: this.locationOf(code),
    });
  }
}

function hasValues(reading: Reading): boolean {
  return typeof reading !== "number" && reading.some((value) => !Number.isNaN(value));
}

/**
 * Turns the text columns that spell numbers or truth values into those, and says which decimal mark
 * prevails. Only distinct texts are looked at, so every unusual spelling can be afforded here.
 */
export function settleTypes(
  rules: readonly ColumnRule[],
  columns: readonly Column[],
  setting: Setting,
): { columns: Column[]; decimal?: DecimalMark } {
  const drafts = columns.map((column, i) =>
    column.type === "text" && rules[i].type !== "text"
      ? new Draft(rules[i], column, setting)
      : undefined
  );
  const decimal = setting.decimal ?? setting.likelyDecimal ??
    commonMark(drafts.map((draft) => draft?.mark));
  return { columns: columns.map((column, i) => drafts[i]?.settle(decimal) ?? column), decimal };
}
