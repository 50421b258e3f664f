import { type Location, quoted, UserError } from "@perspec/diagnostics";
import type { Column, ColumnReading, Dictionary, TextColumn } from "@perspec/table";
import { splitAmount } from "../cells/amounts.ts";
import { cellMismatch, parseQuantity } from "../cells/numbers.ts";
import {
  type DecimalMark,
  isMissingMarker,
  isNumber,
  parseBoolean,
  parseNumber,
} from "../cells/spelling.ts";
import type { ColumnRule, InferenceContext } from "./column_rule.ts";
import { narrowed } from "./number_store.ts";

/** The value of each distinct text, or the code of the first text that does not parse. */
export type ParsedTexts = Float64Array | number;

export function hasValues(parsed: ParsedTexts): boolean {
  return typeof parsed !== "number" && parsed.some((value) => !Number.isNaN(value));
}

/** The unit of a column's amounts; undefined if it has none, or if it holds other text. */
function findUnit(texts: Dictionary, { markers }: ColumnRule): string | undefined {
  let unit: string | undefined, plain = false;
  for (let code = 0; code < texts.length; code++) {
    const text = texts.at(code)!;
    if (isMissingMarker(text, markers)) continue;
    const amount = splitAmount(text);
    if (amount) unit ||= amount.unit;
    else if (isNumber(text)) plain ||= /[1-9]/.test(text);
    else return undefined;
  }
  // Beside 25%, a plain 3 may be 3% or 300%.
  return unit === "%" && plain ? undefined : unit;
}

/** A text column whose type is not yet inferred. Its distinct texts are parsed once for each decimal mark. */
export class UntypedColumn {
  private readonly parsed = new Map<DecimalMark, ParsedTexts>();
  private found?: ColumnReading;

  constructor(
    readonly rule: ColumnRule,
    readonly column: TextColumn,
    readonly context: InferenceContext,
  ) {}

  /** The unit of the numbers: that of the training data, or else the one found in the texts. */
  get quantity(): ColumnReading {
    return this.found ??= this.rule.trained ??
      { unit: findUnit(this.column.dictionary, this.rule) };
  }

  /** The decimal mark that this column shows by itself. */
  get mark(): DecimalMark | undefined {
    const [point, comma] = [this.fits("."), this.fits(",")];
    return point === comma ? undefined : point ? "." : ",";
  }

  fits(mark: DecimalMark): boolean {
    return (this.context.decimal ?? mark) === mark && hasValues(this.numbers(mark));
  }

  numbers(mark: DecimalMark): ParsedTexts {
    const { quantity, rule: { storedNumbers, trained } } = this;
    const plain = !trained && quantity.unit === undefined;
    const parsed = this.parsed.get(mark) ?? this.parseAll((text) => {
      if (storedNumbers && /^-?\d+\.\d+(e[+-]\d+)?$/.test(text)) return Number(text);
      return plain ? parseNumber(text, mark) : parseQuantity(text, mark, quantity);
    });
    this.parsed.set(mark, parsed);
    return parsed;
  }

  booleans(): ParsedTexts {
    return this.parseAll((text) => parseBoolean(text, !!this.rule.type));
  }

  /** The first text that is one number with a decimal point, and another with a decimal comma. */
  ambiguity(): { text: string; point: number; comma: number; location: Location } | undefined {
    const [point, comma] = [this.numbers("."), this.numbers(",")];
    if (typeof point === "number" || typeof comma === "number") return undefined;
    const code = point.findIndex((value, i) => !Object.is(value, comma[i]));
    if (code < 0) return undefined;
    const text = this.column.dictionary.at(code)!;
    return { text, point: point[code], comma: comma[code], location: this.locateCode(code) };
  }

  /** Whether some text passes the test. */
  has(test: (text: string) => boolean): boolean {
    const { dictionary } = this.column;
    for (let code = 0; code < dictionary.length; code++) {
      if (test(dictionary.at(code)!)) return true;
    }
    return false;
  }

  convert(type: "number" | "boolean", parsed: ParsedTexts): Column {
    if (typeof parsed === "number") throw this.mismatch(type, parsed);
    const { codes } = this.column;
    const values = new Float64Array(codes.length);
    for (let row = 0; row < codes.length; row++) {
      values[row] = codes[row] < 0 ? NaN : parsed[codes[row]];
    }
    return { type, values: narrowed(values) };
  }

  private parseAll(parse: (text: string) => number): ParsedTexts {
    const { column: { dictionary }, rule: { markers } } = this;
    const values = new Float64Array(dictionary.length);
    const sentinels = markers?.map(parse) ?? [];
    for (let code = 0; code < dictionary.length; code++) {
      const text = dictionary.at(code)!;
      const value = parse(text);
      if (Number.isNaN(value) && !isMissingMarker(text, markers)) return code;
      values[code] = sentinels.includes(value) ? NaN : value;
    }
    return values;
  }

  private locateCode(code: number): Location {
    return this.context.locate((this.column.codes as Int32Array).indexOf(code), this.rule.name);
  }

  private mismatch(type: "number" | "boolean", code: number): UserError {
    const { name, trained } = this.rule;
    const text = this.column.dictionary.at(code)!;
    const location = this.locateCode(code);
    if (trained) return new UserError({ ...cellMismatch(name, type, text, trained), location });
    return new UserError({
      code: "type-mismatch",
      data: { column: name, text },
      message: `${quoted(text)} in column ${quoted(name)} is not ` +
        `${type === "number" ? "a number" : "true or false"}, as types asks`,
      hint: "Correct the cell, or leave it empty if it has no value.",
      location,
    });
  }
}
