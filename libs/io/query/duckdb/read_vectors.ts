/** Reads the commonest types straight from DuckDB's vectors, without an object for each value. */
import { DuckDBTypeId as Id } from "@duckdb/node-api";
import duckdb, { type Vector } from "@duckdb/node-bindings";
import { fromWords } from "../../columns/long_integers.ts";
import { INLINE_BYTES } from "./vector_buffer.ts";

const ARRAYS = {
  [Id.BOOLEAN]: Uint8Array,
  [Id.INTEGER]: Int32Array,
  [Id.DATE]: Int32Array,
  [Id.DOUBLE]: Float64Array,
} as const;

/** The 32-bit words of the wider integers. */
const WORDS = { [Id.BIGINT]: 2, [Id.TIMESTAMP]: 2, [Id.HUGEINT]: 4 } as const;

function nullTest(vector: Vector, count: number): (row: number) => boolean {
  const validity = duckdb.vector_get_validity(vector, 8 * Math.ceil(count / 64));
  return (row) => !!validity && (validity[row >> 3] >> (row & 7) & 1) === 0;
}

function readIntegers(vector: Vector, count: number, size: number): Float64Array {
  const { buffer, byteOffset } = duckdb.vector_get_data(vector, 4 * size * count);
  return new Float64Array(fromWords(new Int32Array(buffer, byteOffset, size * count), size));
}

/** NaN is NULL. Dates count days, and timestamps microseconds. Undefined unless all are exact. */
export function readNumbers(vector: Vector, count: number, type: Id): Float64Array | undefined {
  const Stored = ARRAYS[type as keyof typeof ARRAYS];
  const size = WORDS[type as keyof typeof WORDS];
  if (!Stored && !size) return undefined;
  const data = Stored && duckdb.vector_get_data(vector, Stored.BYTES_PER_ELEMENT * count);
  const values = Stored
    ? new Float64Array(new Stored(data.buffer as ArrayBuffer, data.byteOffset, count))
    : readIntegers(vector, count, size);
  const isNull = nullTest(vector, count);
  for (let row = 0; row < count; row++) {
    if (isNull(row)) values[row] = NaN;
    else if (size && values[row] === Infinity) return undefined;
  }
  return values;
}

/** A function from a row of a `VARCHAR` vector to its UTF-8, or to null. */
export function textReader(vector: Vector, count: number): (row: number) => Uint8Array | null {
  const bytes = duckdb.vector_get_data(vector, 16 * count);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, 4 * count);
  const isNull = nullTest(vector, count);
  return (row) => {
    if (isNull(row)) return null;
    const [at, length] = [16 * row, words[4 * row]];
    return length <= INLINE_BYTES
      ? bytes.subarray(at + 4, at + 4 + length)
      : duckdb.get_data_from_pointer(
        bytes.buffer as ArrayBuffer,
        bytes.byteOffset + at + 8,
        length,
      );
  };
}
