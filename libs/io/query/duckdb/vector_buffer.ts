import duckdb, { type Vector } from "@duckdb/node-bindings";

export const VECTOR_ROWS: number = duckdb.vector_size();

/** A text of up to so many bytes lies in the vector itself, after its length. */
export const INLINE_BYTES = 12;

/** Some rows of a column in the layout of DuckDB's C API, ready to be copied to a vector. */
export class VectorBuffer {
  private readonly data = new ArrayBuffer(16 * VECTOR_ROWS);
  readonly bytes: Uint8Array = new Uint8Array(this.data);
  readonly words: Int32Array = new Int32Array(this.data);
  readonly doubles: Float64Array = new Float64Array(this.data);
  /** How many of the bytes are in use. */
  byteCount = 0;
  /** Writes what only DuckDB can allocate: long texts, and the items of lists. */
  complete?: (vector: Vector) => void;
  private readonly validity = new Uint8Array(VECTOR_ROWS / 8).fill(255);
  private hasNulls = false;

  setNull(row: number): void {
    this.validity[row >> 3] &= ~(1 << (row & 7));
    this.hasNulls = true;
  }

  /** Copies the rows to a vector, and leaves the buffer free for the next ones. */
  moveTo(vector: Vector): void {
    const { data, validity } = this;
    duckdb.copy_data_to_vector(vector, 0, data, 0, this.byteCount);
    if (this.hasNulls) {
      duckdb.vector_ensure_validity_writable(vector);
      duckdb.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
      validity.fill(255);
    }
    this.complete?.(vector);
    this.hasNulls = false;
    this.complete = undefined;
  }
}
