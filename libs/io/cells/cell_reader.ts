import type { ReadingRecord } from "@perspec/plugin";
import type { Field } from "@perspec/table";
import { parseQuantity, trainingDecides } from "./numbers.ts";
import { DEFAULT_MARKERS, isMissingMarker, numericMarkers, parseBoolean } from "./spelling.ts";
import { inLayout, timestampText } from "./times.ts";

type InputField = Pick<Field, "type" | "missingMarkers" | "reading">;

/** Gives a value as its column stores it: `null` if missing, `undefined` if of another type. */
export type CellReader = (value: unknown) => number | string | null | undefined;

/** A text as the training data would have it: trimmed, spelt alike, or `null` for a marker. */
export function textNormalizer(field: InputField): (text: string) => string | null {
  const { missingMarkers = DEFAULT_MARKERS, reading: { padding, emptyText, timestamp } = {} } =
    field;
  const markers = new Set(missingMarkers).add("");
  if (emptyText) markers.delete("");
  return (given) => {
    const text = padding ? given : trimmed(given);
    if (markers.has(text)) return null;
    return timestamp ? inLayout(text, timestamp) : text;
  };
}

/** Without the spaces and tabs that the CSV reader takes from around a cell. */
function trimmed(text: string): string {
  const isPadding = (at: number): boolean => text[at] === " " || text[at] === "\t";
  let start = 0, end = text.length;
  while (isPadding(start)) start++;
  while (end > start && isPadding(end - 1)) end--;
  return text.slice(start, end);
}

/** A number as the training data would have it: at its precision, or NaN for a marker. */
export function numberNormalizer(
  { missingMarkers, reading }: InputField,
): (value: number) => number {
  const sentinels = numericMarkers(missingMarkers);
  const round = reading?.float32 ? Math.fround : (value: number) => value;
  return sentinels.length === 0 ? round : (value) => sentinels.includes(value) ? NaN : round(value);
}

function textReader(field: InputField, reading?: ReadingRecord): CellReader {
  const normalize = reading ? textNormalizer(field) : (text: string) => text;
  return (value) => {
    if (typeof value === "string") return normalize(value);
    if (value === null || value === undefined || Number.isNaN(value)) return null;
    if (value instanceof Date) return normalize(timestampText(value) ?? "");
    return /^(number|bigint|boolean)$/.test(typeof value) ? normalize(String(value)) : undefined;
  };
}

function parseNumberCell(
  text: string,
  { missingMarkers, reading = {} }: InputField,
): number | undefined {
  if (isMissingMarker(text, missingMarkers)) return NaN;
  const point = parseQuantity(text, ".", reading);
  const comma = /[.,]/.test(text) ? parseQuantity(text, ",", reading) : point;
  if (Number.isNaN(point)) return Number.isNaN(comma) ? undefined : comma;
  if (Number.isNaN(comma) || point === comma) return point;
  if (trainingDecides(text, reading)) return reading.decimal === "," ? comma : point;
  return reading.decimal || text.includes(",") ? undefined : point;
}

function numberReader(field: InputField, reading?: ReadingRecord): CellReader {
  const normalize = numberNormalizer(reading ? field : { type: "number" });
  return (value) => {
    let number: number | undefined;
    if (typeof value === "number") number = value;
    else if (value === null || value === undefined) return null;
    else if (typeof value === "string") number = parseNumberCell(value, field);
    else if (typeof value === "bigint") number = Number(value);
    if (number === undefined) return undefined;
    return Number.isNaN(number = normalize(number)) ? null : number;
  };
}

function booleanReader({ missingMarkers }: InputField): CellReader {
  return (value) => {
    if (typeof value === "boolean") return Number(value);
    if (value === null || value === undefined || Number.isNaN(value)) return null;
    if (typeof value !== "string" && typeof value !== "number") return undefined;
    if (isMissingMarker(String(value), missingMarkers)) return null;
    const truth = parseBoolean(String(value), true);
    return Number.isNaN(truth) ? undefined : truth;
  };
}

/**
 * Reads JavaScript values for a number, boolean or text field, as the file readers would. Booleans
 * come back as 1 and 0. Without a record, as in a model of version 0.1, numbers in a number field
 * and strings in a text field are taken as they are.
 */
export function cellReader(field: InputField, reading?: ReadingRecord): CellReader {
  if (field.type === "text") return textReader(field, reading);
  return field.type === "boolean" ? booleanReader(field) : numberReader(field, reading);
}
