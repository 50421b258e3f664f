/** Numbers in the text of new rows, given how the training data wrote them. */
import { type Problem, quoted } from "@perspec/diagnostics";
import type { ColumnReading } from "@perspec/table";
import { amountValue, fitsUnit, splitAmount } from "./amounts.ts";
import { type DecimalMark, otherMark, parseNumber } from "./spelling.ts";
import { parseDuration } from "./times.ts";

/** The value of a number, or of an amount or duration such as the column holds; else NaN. */
export function parseQuantity(
  text: string,
  mark: DecimalMark,
  { unit, duration }: ColumnReading = {},
): number {
  const plain = parseNumber(text, mark);
  if (!Number.isNaN(plain)) return plain;
  if (duration) return parseDuration(text.trim());
  const amount = splitAmount(text);
  return amount && fitsUnit(amount.unit, unit) ? amountValue(amount, mark) : NaN;
}

/**
 * Whether the training data's decimal mark settles a text that is a number with either mark. It
 * does not if that would read the other mark as a thousands separator, which training never had.
 */
export function trainingDecides(text: string, { decimal, grouped }: ColumnReading): boolean {
  return decimal !== undefined && (!!grouped || !text.includes(otherMark(decimal)));
}

/** The error for a cell that cannot be read as its column was in training. */
export function cellMismatch(
  column: string,
  type: "number" | "boolean",
  text: string,
  reading: ColumnReading = {},
): Problem {
  const data = { column, text };
  const cell = `${quoted(text)} in column ${quoted(column)}`;
  const unit = type === "number" ? splitAmount(text)?.unit : undefined;
  if (unit !== undefined && !fitsUnit(unit, reading.unit)) {
    const trained = reading.unit ? `was in ${reading.unit}` : "held plain numbers";
    return {
      code: "unit-conflict",
      data,
      message: `${cell} is in ${unit}, but the training data ${trained}`,
      hint: "Convert the column to the unit of the training data.",
    };
  }
  const [point, comma] = [parseQuantity(text, ".", reading), parseQuantity(text, ",", reading)];
  if (type === "number" && point !== comma && !Number.isNaN(point + comma)) {
    const trained = reading.decimal
      ? `. The training data had the decimal mark "${reading.decimal}", and no grouped digits`
      : "";
    return {
      code: "decimal-conflict",
      data,
      message: `${cell} is ambiguous: it may be ${point} or ${comma}${trained}`,
      hint: `Write it without grouping, or set decimal: "." for ${point}, or "," for ${comma}.`,
    };
  }
  return {
    code: "type-mismatch",
    data,
    message: `${cell} is not ${type === "number" ? "a number" : "true or false"}, as in the ` +
      "training data",
    hint: "Correct the cell, or leave it empty if it has no value.",
  };
}
