import { counted, grouped, quoted, UserError } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import { type Column, textColumn, type VectorColumn, vectorColumn } from "@perspec/table";
import { timestampText } from "../cells/times.ts";
import { checkTableSize, LIMITS } from "../limits.ts";
import { exactNumbers } from "./long_integers.ts";
import { narrowed } from "./number_store.ts";

type Locate = Dataset["locate"];
type ValueKind = Column["type"] | "missing" | "nested";

/** A vector's stored entries. Without `indices` it is dense. */
interface VectorEntries {
  readonly size: number;
  readonly indices?: ArrayLike<number>;
  readonly values: ArrayLike<unknown>;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function holdsNumbers(list: ArrayLike<unknown>): boolean {
  return Array.prototype.every.call(
    list,
    (item) => typeof item === "number" || typeof item === "bigint" || (item ?? null) === null,
  );
}

/** The entries of a list of numbers, or of a vector as Spark stores one. */
function vectorEntries(value: unknown): VectorEntries | undefined {
  if (isList(value)) return holdsNumbers(value) ? { size: value.length, values: value } : undefined;
  const struct = value as Record<string, unknown>;
  const { values } = struct;
  // pandas stores these as 64-bit integers.
  const plain = (item: unknown): unknown => typeof item === "bigint" ? Number(item) : item;
  const [type, size] = [plain(struct.type), plain(struct.size)];
  const indices = isList(struct.indices) && typeof struct.indices[0] === "bigint"
    ? Array.from(struct.indices, plain)
    : struct.indices;
  if (!isList(values) || !holdsNumbers(values)) return undefined;
  if (type === 1) return { size: values.length, values };
  if (type !== 0 || typeof size !== "number" || !Number.isInteger(size)) return undefined;
  if (!isList(indices) || indices.length !== values.length) return undefined;
  const ascend = Array.prototype.every.call(
    indices,
    (index, i) => Number.isInteger(index) && index < size && index > (indices[i - 1] ?? -1),
  );
  return ascend ? { size, indices: indices as ArrayLike<number>, values } : undefined;
}

function classifyValue(value: unknown): ValueKind {
  if (typeof value === "number") return Number.isNaN(value) ? "missing" : "number";
  if (typeof value === "string" || value instanceof Date) return "text";
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? "number" : "text";
  if (value === null || value === undefined) return "missing";
  return typeof value === "object" && vectorEntries(value) ? "vector" : "nested";
}

function valueToText(value: unknown): string | null {
  if (typeof value === "string") return value;
  if (value instanceof Date) return timestampText(value);
  return classifyValue(value) === "missing" ? null : String(value);
}

function nestedError(message: string, name: string, row: number, locate: Locate): UserError {
  return new UserError({
    code: "nested-column",
    data: { column: name },
    message: `Column ${quoted(name)} ${message}`,
    hint: "Structs are read, and lists of numbers of one length, but no other lists and no " +
      "maps. Flatten the column, or list the ones to read under columns.",
    location: locate(row, name),
  });
}

function buildVectorColumn(name: string, cells: ArrayLike<unknown>, locate: Locate): VectorColumn {
  const given = Array.from(
    cells,
    (cell) => classifyValue(cell) === "missing" ? null : vectorEntries(cell),
  );
  const width = given.find((entries) => entries)!.size;
  if (width > LIMITS.vectorWidth) {
    throw nestedError(`is wider than the limit of ${grouped(LIMITS.vectorWidth)}`, name, 0, locate);
  }
  const sparse = given.some((entries) => entries?.indices);
  const missing = new Array(sparse ? Math.min(width, 1) : width).fill(NaN);
  const offsets = new Uint32Array(given.length + 1);
  let total = 0;
  given.forEach((entries, row) => {
    if (entries === undefined) {
      throw nestedError("mixes lists and single values", name, row, locate);
    }
    if (entries && entries.size !== width) {
      const found = `a list of ${counted(entries.size, "number")}`;
      throw nestedError(
        `is nested: it has ${found} here, but of ${width} before`,
        name,
        row,
        locate,
      );
    }
    offsets[row + 1] = total += (entries?.values ?? missing).length;
  });
  checkTableSize(given.length, 12 * total, locate(0).file);
  const values = new Float64Array(total);
  const indices = new Uint32Array(sparse ? total : 0);
  given.forEach((entries, row) => {
    const stored = entries?.values ?? missing;
    for (let i = 0; i < stored.length; i++) {
      values[offsets[row] + i] = Number(stored[i] ?? NaN);
      if (sparse) indices[offsets[row] + i] = entries?.indices?.[i] ?? i;
    }
  });
  const column = vectorColumn(given.length, [
    sparse ? { kind: "sparse", width, offsets, indices, values } : { kind: "dense", width, values },
  ]);
  const sortGroups = Int8Array.from(given, (entries) => entries ? Number(!entries.indices) : -1);
  return sortGroups.every((key) => key === Number(!sparse)) ? column : { ...column, sortGroups };
}

/** A column of JavaScript values. Values of several types, strings among them, become text. */
export function columnFromValues(
  name: string,
  cells: ArrayLike<unknown>,
  locate: Locate,
): { column: Column; mixed: boolean } {
  const numbers = exactNumbers(cells);
  if (numbers) return { column: { type: "number", values: narrowed(numbers) }, mixed: false };
  let kind: ValueKind = "missing";
  let mixed = false;
  for (let row = 0; row < cells.length; row++) {
    const found = classifyValue(cells[row]);
    if (found === kind || found === "missing") continue;
    if (found === "nested") throw nestedError("holds nested values", name, row, locate);
    if (found === "vector") return { column: buildVectorColumn(name, cells, locate), mixed: false };
    mixed ||= kind !== "missing";
    kind = found;
  }
  if (kind === "text" || mixed) {
    const texts = new Array<string | null>(cells.length);
    let integers = true;
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      texts[row] = valueToText(cell);
      integers &&= typeof cell === "bigint" || texts[row] === null || Number.isSafeInteger(cell);
    }
    const column = textColumn(texts);
    return integers ? { column: { ...column, order: "numeric" }, mixed: false } : { column, mixed };
  }
  const values = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) values[row] = Number(cells[row] ?? NaN);
  const type = kind === "boolean" ? kind : "number";
  return { column: { type, values: narrowed(values) }, mixed };
}
