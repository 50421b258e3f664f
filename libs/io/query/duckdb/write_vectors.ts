/** Converts a column's rows to the layouts of DuckDB's vectors. */
import duckdb from "@duckdb/node-bindings";
import { dateParser, DAY, floorMod } from "@perspec/dates";
import { UserError } from "@perspec/diagnostics";
import {
  denseRow,
  type Dictionary,
  isMissing,
  type Numbers,
  PackedDictionary,
  shareDictionary,
  type TextColumn,
  type VectorColumn,
} from "@perspec/table";
import { encode } from "../../text/bytes.ts";
import type { TableColumn } from "../request.ts";
import { parseBigint, sqlTypeMismatch } from "../sql_fields.ts";
import { packedTimeParser } from "./iso_timestamps.ts";
import { INLINE_BYTES, VECTOR_ROWS, type VectorBuffer } from "./vector_buffer.ts";

/** Writes `count` rows, from the row `first` on. */
export type VectorWriter = (buffer: VectorBuffer, first: number, count: number) => void;

function setInteger(to: Int32Array, index: number, value: number): void {
  const high = Math.floor(value / 2 ** 32);
  to[2 * index] = value - high * 2 ** 32;
  to[2 * index + 1] = high;
}

const writeNulls: VectorWriter = (buffer, _, count) => {
  for (let row = 0; row < count; row++) buffer.setNull(row);
  buffer.byteCount = 0;
};

/** The rows' numbers in `block`. Converting in one call keeps each loop to one type of array. */
function load(
  block: Int32Array | Float64Array,
  values: Numbers,
  first: number,
  count: number,
): void {
  const end = first + count;
  block.set(
    Array.isArray(values) ? values.slice(first, end) : (values as Int32Array).subarray(first, end),
  );
}

function numberWriter(values: Numbers, sqlType: TableColumn["sqlType"]): VectorWriter {
  const block = new Float64Array(VECTOR_ROWS);
  return (buffer, first, count) => {
    load(block, values, first, count);
    if (block.includes(NaN)) block.forEach((value, i) => Number.isNaN(value) && buffer.setNull(i));
    if (sqlType === "BIGINT") {
      for (let i = 0; i < count; i++) setInteger(buffer.words, i, block[i]);
    } else (sqlType === "DOUBLE" ? buffer.doubles : buffer.bytes).set(block);
    buffer.byteCount = sqlType === "BOOLEAN" ? count : 8 * count;
  };
}

/** Writes each row's entry, of which there is one of `size` words for each code. */
function entryWriter(codes: Numbers, entries: Int32Array, size: 1 | 2 | 4): VectorWriter {
  const block = new Int32Array(VECTOR_ROWS);
  return (buffer, first, count) => {
    const { words } = buffer;
    load(block, codes, first, count);
    for (let row = 0; row < count; row++) {
      const from = size * block[row];
      if (from < 0) buffer.setNull(row);
      else for (let k = 0; k < size; k++) words[size * row + k] = entries[from + k];
    }
    buffer.byteCount = 4 * size * count;
  };
}

function utf8At(dictionary: Dictionary): (code: number) => Uint8Array {
  if (dictionary instanceof PackedDictionary) {
    const { bytes, offsets } = dictionary;
    return (code) => bytes.subarray(offsets[code], offsets[code + 1]);
  }
  const all = Array.from({ length: dictionary.length }, (_, code) => encode(dictionary.at(code)!));
  return (code) => all[code];
}

function textWriter({ codes, dictionary }: TextColumn): VectorWriter {
  const utf8 = utf8At(dictionary);
  const entries = new Int32Array(4 * dictionary.length);
  const inline = new Uint8Array(entries.buffer);
  const isLong = new Uint8Array(dictionary.length);
  for (let code = 0; code < dictionary.length; code++) {
    const text = utf8(code);
    isLong[code] = Number(text.length > INLINE_BYTES);
    if (isLong[code]) continue;
    entries[4 * code] = text.length;
    inline.set(text, 16 * code + 4);
  }
  const writeInline = entryWriter(codes, entries, 4);
  if (!isLong.includes(1)) return writeInline;
  return (buffer, first, count) => {
    writeInline(buffer, first, count);
    buffer.complete = (vector) => {
      for (let i = 0; i < count; i++) {
        const code = codes[first + i];
        if (isLong[code]) duckdb.vector_assign_string_element_len(vector, i, utf8(code));
      }
    };
  };
}

/** Beyond so many milliseconds from 1970, a time is too coarse to give its microseconds. */
const MAX_EXACT_TIME = 2 ** 42;

function storeTimestamp(entries: Int32Array, code: number, time: number, texts: Dictionary): void {
  const micros = Math.abs(time) < MAX_EXACT_TIME
    ? Math.round(1000 * floorMod(time, 1000))
    : Number((/:\d\d[.,](\d{1,6})/.exec(texts.at(code)!)?.[1] ?? "").padEnd(6, "0"));
  const seconds = Math.round(time / 1000 - micros / 1e6);
  // The sum can exceed 2^53, so each 2^26 seconds, a whole number in the high word, are added apart.
  setInteger(entries, code, floorMod(seconds, 2 ** 26) * 1e6 + micros);
  entries[2 * code + 1] += Math.floor(seconds / 2 ** 26) * (1e6 / 2 ** 6);
}

/** A function that stores a code's value among `entries`, and says whether its text has one. */
function entryParser(
  { sqlType, dates }: TableColumn,
  dictionary: Dictionary,
  entries: Int32Array,
): (code: number) => boolean {
  if (sqlType === "BIGINT") {
    const integers = new BigInt64Array(entries.buffer);
    return (code) => {
      const value = parseBigint(dictionary.at(code)!);
      integers[code] = value ?? 0n;
      return value !== undefined;
    };
  }
  const parse = dateParser(dates);
  const timeAt = dictionary instanceof PackedDictionary
    ? packedTimeParser(dictionary, parse)
    : (code: number) => parse(dictionary.at(code)!);
  return (code) => {
    const time = timeAt(code);
    if (sqlType === "TIMESTAMP") storeTimestamp(entries, code, time, dictionary);
    else entries[code] = time / DAY;
    return sqlType === "TIMESTAMP" ? !Number.isNaN(time) : time % DAY === 0;
  };
}

/** For texts that the query takes as dates or integers. Each distinct one is parsed once. */
function parsedWriter(field: TableColumn, { codes, dictionary }: TextColumn): VectorWriter {
  const size = field.sqlType === "DATE" ? 1 : 2;
  const entries = new Int32Array(size * dictionary.length);
  const store = entryParser(field, dictionary, entries);
  const fits = new Uint8Array(dictionary.length);
  for (let code = 0; code < fits.length; code++) fits[code] = Number(store(code));
  const row = fits.includes(0) ? (codes as Int32Array).findIndex((code) => fits[code] === 0) : -1;
  if (row >= 0) throw new UserError(sqlTypeMismatch(field, dictionary.at(codes[row])!, row));
  return entryWriter(codes, entries, size);
}

function listWriter(column: VectorColumn): VectorWriter {
  const { width } = column;
  return (buffer, first, count) => {
    for (let i = 0; i < count; i++) {
      if (isMissing(column, first + i)) buffer.setNull(i);
      setInteger(buffer.words, 2 * i, i * width);
      setInteger(buffer.words, 2 * i + 1, width);
    }
    buffer.byteCount = 16 * count;
    buffer.complete = (vector) => {
      const items = new Float64Array(count * width);
      for (let i = 0; i < count; i++) items.set(denseRow(column, first + i), i * width);
      duckdb.list_vector_reserve(vector, items.length);
      duckdb.list_vector_set_size(vector, items.length);
      const child = duckdb.list_vector_get_child(vector);
      duckdb.copy_data_to_vector(child, 0, items.buffer, 0, items.byteLength);
    };
  };
}

/** Throws a `UserError` for a text that is not of the column's SQL type. */
export function vectorWriter(field: TableColumn): VectorWriter {
  const { values: column, sqlType } = field;
  if (!column || field.empty) return writeNulls;
  if (column.type === "vector") return listWriter(column);
  if (column.type !== "text") return numberWriter(column.values, sqlType);
  const texts = { ...column, dictionary: shareDictionary(column.dictionary) };
  return sqlType === "VARCHAR" ? textWriter(texts) : parsedWriter(field, texts);
}
