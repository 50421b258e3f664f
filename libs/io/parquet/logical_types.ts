/** The cells of a flat Parquet column, as its logical type means them. */
import type { SchemaElement } from "hyparquet";
import type { ColumnReading, StoredType } from "@perspec/table";
import { exactNumbers } from "../columns/long_integers.ts";

/** How to read one column exactly. */
export interface LogicalType {
  /** What the decoder is told, so that it leaves the conversion to `convert`. */
  readonly element: SchemaElement;
  /** The cells include no nulls. */
  convert?(cells: ArrayLike<unknown>): ArrayLike<unknown>;
  readonly reading?: ColumnReading;
}

const DIGITS_OF_UNIT = { MILLIS: 3, MICROS: 6, NANOS: 9 };

function toBigInt(cell: unknown): bigint {
  if (!(cell instanceof Uint8Array)) return BigInt(cell as number | bigint);
  return BigInt.asIntN(8 * cell.length, cell.reduce((sum, byte) => sum << 8n | BigInt(byte), 0n));
}

/** Whole numbers as doubles, if each is exact. Bytes are in two's complement, the highest first. */
function wholeDoubles(cells: ArrayLike<unknown>): Float64Array | undefined {
  if (!(cells[0] instanceof Uint8Array)) {
    const numbers = exactNumbers(cells);
    return numbers && new Float64Array(numbers);
  }
  const values = new Float64Array(cells.length);
  for (let i = 0; i < values.length; i++) {
    const bytes = cells[i] as Uint8Array;
    let value = bytes[0] >= 0x80 ? -1 : 0;
    for (let at = 0; at < bytes.length; at++) value = value * 256 + bytes[at];
    if (!Number.isSafeInteger(values[i] = value)) return undefined;
  }
  return values;
}

/** The largest power of ten that is exact as a double. */
const MAX_EXACT_DIGITS = 22;

/** Whole numbers times 10^-digits, rounded once: by dividing exact doubles, or else by parsing. */
function shifted(cells: ArrayLike<unknown>, digits: number): Float64Array {
  const unit = Number(`1e${digits}`);
  const exact = digits <= MAX_EXACT_DIGITS ? wholeDoubles(cells) : undefined;
  return exact?.map((value) => value / unit) ??
    Float64Array.from(cells, (cell) => Number(`${toBigInt(cell)}e-${digits}`));
}

/** Decimals that are all whole stay integers, so that long ids keep every digit. */
function decimals(cells: ArrayLike<unknown>, scale: number): ArrayLike<unknown> {
  const unit = 10n ** BigInt(scale);
  const values = shifted(cells, scale);
  const staysInteger = !values.every((value) => Math.abs(value) <= Number.MAX_SAFE_INTEGER) &&
    Array.prototype.every.call(cells, (cell) => toBigInt(cell) % unit === 0n);
  return staysInteger ? Array.from(cells, (cell) => toBigInt(cell) / unit) : values;
}

function timeDigits({ converted_type: converted, logical_type: logical }: SchemaElement) {
  if (logical?.type === "TIME") return DIGITS_OF_UNIT[logical.unit];
  return converted === "TIME_MILLIS" ? 3 : converted === "TIME_MICROS" ? 6 : undefined;
}

/** No stored decimal has more digits than this, whatever a damaged footer says. */
const MAX_SCALE = 400;

/** Undefined for a column of any other type. */
export function decimalOf(
  element: SchemaElement,
): { precision: number; scale: number } | undefined {
  const { converted_type: converted, logical_type: logical } = element;
  if (converted !== "DECIMAL" && logical?.type !== "DECIMAL") return undefined;
  const { precision = 38, scale = 0 } = logical?.type === "DECIMAL" ? logical : element;
  if (!(scale >= 0 && scale <= MAX_SCALE)) throw new Error(`a decimal has the scale ${scale}`);
  return { precision: Math.min(Math.max(precision, scale, 1), MAX_SCALE), scale };
}

/** Reads a column of decimals as text, since a double may not hold all their digits. */
export function decimalTexts(element: SchemaElement): LogicalType {
  const { scale } = decimalOf(element)!;
  function textOf(value: bigint): string {
    const digits = String(value < 0 ? -value : value).padStart(scale + 1, "0");
    const point = digits.length - scale;
    const text = `${value < 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
    return text.replace(/\.?0*$/, "");
  }
  return {
    ...resolveLogicalType(element),
    convert: (cells) => Array.from(cells, (cell) => textOf(toBigInt(cell))),
  };
}

/** Undefined unless the column holds dates or timestamps. */
export function timeType(
  { type, converted_type: converted, logical_type: logical }: SchemaElement,
): StoredType | undefined {
  if (logical?.type === "TIMESTAMP") return logical.isAdjustedToUTC ? "timestamp" : "timestamp_ntz";
  if (type === "INT96" || converted?.startsWith("TIMESTAMP")) return "timestamp";
  return converted === "DATE" || logical?.type === "DATE" ? "date" : undefined;
}

/** `durationDigits` is set for a column of durations: 3 for milliseconds, and so on. */
export function resolveLogicalType(element: SchemaElement, durationDigits?: number): LogicalType {
  const plain = { ...element, converted_type: undefined, logical_type: undefined };
  const decimal = decimalOf(element);
  if (decimal) return { element: plain, convert: (cells) => decimals(cells, decimal.scale) };
  const digits = durationDigits ?? timeDigits(element);
  if (digits !== undefined) {
    const convert = (cells: ArrayLike<unknown>) => shifted(cells, digits);
    return { element: plain, convert, reading: { duration: true } };
  }
  const time = timeType(element);
  if (time) return { element, reading: { declared: time === "date" ? time : "timestamp" } };
  return element.type === "FLOAT" ? { element, reading: { float32: true } } : { element };
}
