import type { Column } from "@perspec/table";
import { NumberStore, type Room } from "../columns/number_store.ts";
import { parseNumber } from "../columns/parse_number.ts";
import type { ColumnRule } from "../columns/settle_types.ts";
import { type DecimalMark, isGap, numberIn, USUAL_MARKERS } from "../columns/spelling.ts";
import { TextPool } from "../columns/text_pool.ts";
import { decode, encode } from "../text/bytes.ts";
import type { RowFilter } from "./row_filter.ts";
import { BLOCK_RECORDS } from "./scanner.ts";

/** One block of one column, on its way to a store. */
const block = new Float64Array(BLOCK_RECORDS);
/** With this many texts, nearly all different, a column is taken to hold ids. */
const MANY_TEXTS = 2 ** 16;

/** Gathers one column from block after block. */
export interface ColumnLoader {
  readonly byteLength: number;
  /** The markers of missing values that were met. */
  readonly markersMet: ReadonlySet<string>;
  /** False if a cell does not fit, which makes the loader useless. */
  add(rows: RowFilter, column: number): boolean;
  finish(): Column;
}

/** Takes plain numbers and gaps. Any other spelling is left to `TextLoader` and `settleTypes`. */
export class NumberLoader implements ColumnLoader {
  readonly markersMet = new Set<string>();
  private readonly store: NumberStore;
  private readonly mark: number;
  /** Markers such as -999, which are numbers themselves. */
  private readonly sentinels: readonly number[];
  /** The cells met so far that are not plain numbers, and their values. */
  private odd?: { readonly pool: TextPool; readonly values: number[] };

  constructor(private readonly rule: ColumnRule, mark: DecimalMark | undefined, room: Room) {
    this.store = new NumberStore(room);
    this.mark = mark?.charCodeAt(0) ?? -1;
    this.sentinels = (rule.markers ?? []).map((marker) => Number(marker.replace(",", ".") || NaN))
      .filter((value) => !Number.isNaN(value));
  }

  get byteLength(): number {
    return this.store.byteLength;
  }

  add({ scanner: { bytes, cells }, firsts, count }: RowFilter, column: number): boolean {
    const mark = this.mark;
    for (let row = 0; row < count; row++) {
      const entry = firsts[row] + 2 * column;
      const start = cells[entry], end = cells[entry + 1];
      if (start === end) block[row] = NaN;
      else if (!parseNumber(bytes, start, end, mark, block, row)) {
        if (end < 0 || !this.addOdd(bytes, start, end, row)) return false;
      }
    }
    for (const sentinel of this.sentinels) {
      for (let row = 0; row < count; row++) if (block[row] === sentinel) block[row] = NaN;
    }
    this.store.append(block, count);
    return true;
  }

  finish(): Column {
    return { type: "number", values: this.store.values };
  }

  /** Whether all it has met are words such as `None`, which are gaps only among numbers. */
  get onlyWords(): boolean {
    const markers = this.rule.markers ?? USUAL_MARKERS;
    return !this.rule.type && [...this.markersMet].some((marker) => !markers.includes(marker)) &&
      this.store.values.every((value) => Number.isNaN(value));
  }

  private addOdd(bytes: Uint8Array, start: number, end: number, row: number): boolean {
    const { pool, values } = this.odd ??= { pool: new TextPool(), values: [] };
    const code = pool.codeOf(bytes, start, end);
    if (code === values.length) {
      const text = decode(bytes, start, end).trim();
      const gap = isGap(text, this.rule.markers);
      if (!gap && !/^[+-]?inf(inity)?$/i.test(text)) return false;
      if (gap && text) this.markersMet.add(text);
      values.push(gap ? NaN : numberIn(text, "."));
    }
    block[row] = values[code];
    return true;
  }
}

/** Takes any cell, as a code into the column's distinct texts. */
export class TextLoader implements ColumnLoader {
  private readonly store: NumberStore;
  private readonly pool: TextPool;
  /** These have the pool's first codes. */
  private readonly markers: readonly string[];
  private readonly met: Uint8Array;
  private reserved = false;

  constructor(rule: ColumnRule, private readonly room: Room) {
    this.store = new NumberStore(room);
    this.pool = new TextPool(room.shared);
    this.markers = [...new Set(["", ...rule.markers ?? USUAL_MARKERS])];
    this.met = new Uint8Array(this.markers.length);
    for (const bytes of this.markers.map(encode)) this.pool.codeOf(bytes, 0, bytes.length);
  }

  get byteLength(): number {
    return this.store.byteLength + this.pool.byteLength;
  }

  get markersMet(): ReadonlySet<string> {
    return new Set(this.markers.filter((marker, code) => marker && this.met[code]));
  }

  add({ scanner, firsts, count }: RowFilter, column: number): boolean {
    const { bytes, cells } = scanner;
    const { pool, met } = this;
    const markers = met.length;
    for (let row = 0; row < count; row++) {
      const entry = firsts[row] + 2 * column;
      const end = cells[entry + 1];
      const code = end < 0
        ? this.codeOfWhole(scanner.cellBytes(entry))
        : pool.codeOf(bytes, cells[entry], end);
      if (code < markers) met[code] = 1;
      block[row] = code < markers ? -1 : code - markers;
    }
    this.store.append(block, count);
    if (!this.reserved && pool.count > MANY_TEXTS) {
      this.reserved = true;
      if (pool.count > 0.99 * this.store.length) pool.reserve(this.room.rows / this.store.length);
    }
    return true;
  }

  finish(): Column {
    const dictionary = this.pool.dictionary(this.markers.length);
    return { type: "text", codes: this.store.values, dictionary };
  }

  private codeOfWhole(bytes: Uint8Array): number {
    return this.pool.codeOf(bytes, 0, bytes.length);
  }
}
