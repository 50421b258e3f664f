/**
 * `RowLoops` in WebAssembly. In JavaScript, each thread would spend more time compiling these loops
 * than a short experiment spends running them.
 *
 * @module
 */
import { type Numbers, type Output, RowLoops, setRowLoops, type StoredArray } from "@perspec/table";
import { instantiate } from "../wasm/instantiate.ts";
import { BINARY } from "./binary.ts";

/** For fewer elements than this, copying them to the kernel costs more than it saves. */
const MIN_LENGTH = 512;
/** The same holds for a lookup table that is more than this many times as long as its indices. */
const MAX_TABLE_RATIO = 16;

/** The memory holds a piece of the output and of two inputs, and then a whole table. */
const PIECE_LENGTH = 2 ** 14;
const [OUT, FIRST, SECOND, TABLE] = [0, 1, 2, 3].map((i) => 8 * PIECE_LENGTH * i);
const PAGES = 80;
const MAX_TABLE_LENGTH = 2 ** 19;

/** The exports of assembly/index.ts. A table has one more element, for every index outside it. */
type Exports =
  & Record<
    "lookUp" | "fillRange" | "countCodes" | "countPairs" | "argMaxByRow",
    (...args: number[]) => void
  >
  & { firstOutside(values: number, count: number, low: number, high: number): number };

type Codes = Exclude<StoredArray, Float64Array>;

function isCodes(array: unknown): array is Codes {
  return array instanceof Int8Array || array instanceof Uint32Array ||
    array instanceof Int16Array || array instanceof Int32Array;
}

function isStored(array: unknown): array is StoredArray {
  return isCodes(array) || array instanceof Float64Array;
}

function isWorthCopying({ length }: Numbers, tableLength = 0): boolean {
  return length >= MIN_LENGTH &&
    tableLength <= Math.min(MAX_TABLE_LENGTH, MAX_TABLE_RATIO * length);
}

/** Each method leaves to JavaScript the arrays that are short, of another type or too large. */
export class KernelLoops extends RowLoops {
  private instance?: { readonly run: Exports; readonly buffer: ArrayBufferLike };

  override lookUp(out: Output, values: Numbers, indices: Numbers, otherwise: number): void {
    if (!isWorthCopying(indices, values.length) || !isStored(out) || !isCodes(indices)) {
      return super.lookUp(out, values, indices, otherwise);
    }
    const { length } = values;
    const table = this.view(out, TABLE, length + 1);
    table.set(values);
    table[length] = otherwise;
    const [size, indexSize] = [out.BYTES_PER_ELEMENT, indices.BYTES_PER_ELEMENT];
    for (let start = 0; start < indices.length; start += PIECE_LENGTH) {
      const count = this.copyPiece(indices, start, FIRST);
      this.run.lookUp(OUT, TABLE, size, length, FIRST, indexSize, count);
      out.set(this.view(out, OUT, count), start);
    }
  }

  override keepBelow(out: Output, length: number, codes: Numbers, otherwise: number): void {
    if (length < 1 || !isWorthCopying(codes, length) || !isCodes(codes)) {
      return super.keepBelow(out, length, codes, otherwise);
    }
    const kept = new Uint32Array(length);
    this.fillRange(kept, 0);
    this.lookUp(out, kept, codes, otherwise);
  }

  override fillRange(out: Uint32Array, first: number): void {
    if (!isWorthCopying(out)) return super.fillRange(out, first);
    for (let start = 0; start < out.length; start += PIECE_LENGTH) {
      const count = Math.min(PIECE_LENGTH, out.length - start);
      this.run.fillRange(OUT, first + start, count);
      out.set(this.view(out, OUT, count), start);
    }
  }

  override countCodes(codes: Numbers, length: number): Uint32Array {
    if (!isWorthCopying(codes, length) || !isCodes(codes)) return super.countCodes(codes, length);
    const counts = this.emptyCounts(length);
    for (let start = 0; start < codes.length; start += PIECE_LENGTH) {
      const count = this.copyPiece(codes, start, FIRST);
      this.run.countCodes(TABLE, length, FIRST, codes.BYTES_PER_ELEMENT, count);
    }
    return counts.slice();
  }

  override countPairs(first: Numbers, second: Numbers, width: number): Uint32Array {
    if (!isWorthCopying(first, width * width) || !isCodes(first) || !isCodes(second)) {
      return super.countPairs(first, second, width);
    }
    const counts = this.emptyCounts(width * width);
    const [firstSize, secondSize] = [first.BYTES_PER_ELEMENT, second.BYTES_PER_ELEMENT];
    for (let start = 0; start < first.length; start += PIECE_LENGTH) {
      const count = Math.min(
        this.copyPiece(first, start, FIRST),
        this.copyPiece(second, start, SECOND),
      );
      this.run.countPairs(TABLE, width, FIRST, firstSize, SECOND, secondSize, count);
    }
    return counts.slice();
  }

  override argMaxByRow(values: Float64Array, width: number): Int32Array {
    if (!isWorthCopying(values) || !(values instanceof Float64Array) || width > PIECE_LENGTH) {
      return super.argMaxByRow(values, width);
    }
    const positions = new Int32Array(values.length / width);
    const step = Math.floor(PIECE_LENGTH / width);
    for (let row = 0; row < positions.length; row += step) {
      const rows = Math.min(step, positions.length - row);
      this.copyPiece(values, row * width, FIRST);
      this.run.argMaxByRow(OUT, FIRST, width, rows);
      positions.set(this.view(positions, OUT, rows), row);
    }
    return positions;
  }

  override firstOutside(values: Numbers, low: number, high: number): number {
    if (!isWorthCopying(values) || !(values instanceof Float64Array)) {
      return super.firstOutside(values, low, high);
    }
    for (let start = 0; start < values.length; start += PIECE_LENGTH) {
      const at = this.run.firstOutside(FIRST, this.copyPiece(values, start, FIRST), low, high);
      if (at >= 0) return start + at;
    }
    return -1;
  }

  private get run(): Exports {
    return this.load().run;
  }

  private load(): NonNullable<KernelLoops["instance"]> {
    if (this.instance) return this.instance;
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    return this.instance = { run: instantiate<Exports>(BINARY, memory), buffer: memory.buffer };
  }

  /** A part of the memory, as an array of the same type as `like`. */
  private view<T extends StoredArray>(like: T, address: number, length: number): T {
    const type = like.constructor as new (buffer: ArrayBufferLike, at: number, length: number) => T;
    return new type(this.load().buffer, address, length);
  }

  /** Copies the piece that begins at `start`, and returns its length. */
  private copyPiece(array: StoredArray, start: number, address: number): number {
    const piece = array.subarray(start, start + PIECE_LENGTH);
    this.view(array, address, piece.length).set(piece);
    return piece.length;
  }

  private emptyCounts(length: number): Uint32Array {
    return new Uint32Array(this.load().buffer, TABLE, length).fill(0);
  }
}

const loops = new KernelLoops();

/** From now on, this thread loops over long arrays in WebAssembly. */
export function useColumnKernel(): void {
  setRowLoops(loops);
}
