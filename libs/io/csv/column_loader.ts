import type { Column } from "@perspec/table";
import {
  type DecimalMark,
  DEFAULT_MARKERS,
  isMissingMarker,
  numericMarkers,
  parseNumber,
} from "../cells/spelling.ts";
import type { ColumnRule } from "../columns/column_rule.ts";
import { type Capacity, NumberStore } from "../columns/number_store.ts";
import { TextPool } from "../columns/text_pool.ts";
import { Kernel } from "../kernel/kernel.ts";
import { decode, encode } from "../text/bytes.ts";
import type { RowPicker } from "./row_picker.ts";
import type { Scanner } from "./scanner.ts";

/** With this many texts, nearly all different, a column is taken to hold ids. */
const MANY_TEXTS = 2 ** 16;

/** Builds one column from successive blocks of rows. */
export interface ColumnLoader {
  readonly byteLength: number;
  /** The markers of missing values that were met. */
  readonly markersFound: ReadonlySet<string>;
  /** Returns false if a cell does not fit; the loader must then be discarded. */
  add(rows: RowPicker, column: number): boolean;
  finish(): Column;
}

/** Takes plain numbers and missing values. Any other spelling is left to `TextLoader` and `inferTypes`. */
export class NumberLoader implements ColumnLoader {
  readonly markersFound = new Set<string>();
  private readonly store: NumberStore;
  private readonly mark: number;
  /** Markers such as -999, which are numbers themselves. */
  private readonly sentinels: readonly number[];
  /** The cells met so far that are not plain numbers, and their values. */
  private special?: { readonly pool: TextPool; readonly values: number[] };

  constructor(
    private readonly rule: ColumnRule,
    mark: DecimalMark | undefined,
    capacity: Capacity,
  ) {
    this.store = new NumberStore(capacity);
    this.mark = mark?.charCodeAt(0) ?? -1;
    this.sentinels = numericMarkers(rule.markers);
  }

  get byteLength(): number {
    return this.store.byteLength;
  }

  add({ scanner: { kernel }, count }: RowPicker, column: number): boolean {
    const { run, values } = kernel;
    for (let row = 0; (row = run.parseColumn(column, row, count, this.mark)) < count; row++) {
      const value = this.specialValue(kernel, kernel.rows[row] + 2 * column);
      if (value === undefined) return false;
      values[row] = value;
    }
    for (const sentinel of this.sentinels) {
      for (let row = 0; row < count; row++) if (values[row] === sentinel) values[row] = NaN;
    }
    this.store.append(kernel.narrowValues(count, this.store.bytesPerNumber));
    return true;
  }

  finish(): Column {
    return { type: "number", values: this.store.values };
  }

  /** Whether all cells so far are words such as `None`, which are missing only among numbers. */
  get onlyWords(): boolean {
    const markers = this.rule.markers ?? DEFAULT_MARKERS;
    return !this.rule.type && [...this.markersFound].some((marker) => !markers.includes(marker)) &&
      this.store.values.every((value) => Number.isNaN(value));
  }

  /** The value of a missing marker or an infinity; undefined for any other cell. */
  private specialValue({ run, cells, text }: Kernel, entry: number): number | undefined {
    const start = cells[entry], end = cells[entry + 1];
    if (end < 0) return undefined;
    const { pool, values } = this.special ??= { pool: new TextPool(), values: [] };
    const code = pool.internHashed(text, start, end, run.hash(start, end));
    if (code < values.length) return values[code];
    const cell = decode(text, start, end).trim();
    const missing = isMissingMarker(cell, this.rule.markers);
    if (!missing && !/^[+-]?inf(inity)?$/i.test(cell)) return undefined;
    if (missing && cell) this.markersFound.add(cell);
    return values[code] = missing ? NaN : parseNumber(cell, ".");
  }
}

/** Takes any cell, as a code into the column's distinct texts. */
export class TextLoader implements ColumnLoader {
  private readonly store: NumberStore;
  private readonly pool: TextPool;
  /** These have the pool's first codes. */
  private readonly markers: readonly string[];
  private readonly found: Uint8Array;
  private reserved = false;

  constructor(private readonly rule: ColumnRule, private readonly capacity: Capacity) {
    this.store = new NumberStore(capacity);
    this.pool = new TextPool(capacity.shared);
    this.markers = [...new Set(["", ...rule.markers ?? DEFAULT_MARKERS])];
    this.found = new Uint8Array(this.markers.length);
    for (const marker of this.markers) this.intern(encode(marker));
  }

  get byteLength(): number {
    return this.store.byteLength + this.pool.byteLength;
  }

  get markersFound(): ReadonlySet<string> {
    return new Set(this.markers.filter((marker, code) => marker && this.found[code]));
  }

  add({ scanner, count }: RowPicker, column: number): boolean {
    const { kernel } = scanner;
    const { run, text, cells, textEntries, textHashes, textCodes } = kernel;
    const { pool, found } = this;
    const markers = found.length;
    if (this.rule.keepsPadding) scanner.restorePadding(kernel.rows.subarray(0, count), 2 * column);
    const texts = run.findTexts(column, count);
    pool.prefetch(textHashes, texts);
    for (let i = 0; i < texts; i++) {
      const entry = textEntries[i], end = cells[entry + 1];
      const code = end < 0
        ? this.intern(scanner.cellBytes(entry))
        : pool.internHashed(text, cells[entry], end, textHashes[i]);
      if (code < markers) found[code] = 1;
      textCodes[i] = code < markers ? -1 : code - markers;
    }
    run.spreadCodes(count);
    if (this.rule.emptyText) this.codeEmptyTexts(scanner, column, count);
    this.store.append(kernel.narrowValues(count, this.store.bytesPerNumber));
    if (!this.reserved && pool.count > MANY_TEXTS) {
      this.reserved = true;
      if (pool.count > 0.99 * this.store.length) {
        pool.reserve(this.capacity.rows / this.store.length);
      }
    }
    return true;
  }

  finish(): Column {
    const dictionary = this.pool.dictionary(this.markers.length);
    return { type: "text", codes: this.store.values, dictionary };
  }

  private intern(text: Uint8Array): number {
    return this.pool.internHashed(text, 0, text.length, Kernel.get().hashOf(text));
  }

  private codeEmptyTexts({ kernel, dialect }: Scanner, column: number, count: number): void {
    const { text, cells, rows, values } = kernel;
    const quote = dialect.quote.charCodeAt(0);
    for (let row = 0; row < count; row++) {
      const entry = rows[row] + 2 * column, start = cells[entry];
      if (cells[entry + 1] !== start || text[start - 1] !== quote) continue;
      // Another hash keeps it apart from the empty cell, which is the pool's first marker.
      const hash = ~kernel.run.hash(start, start);
      values[row] = this.pool.internHashed(text, start, start, hash) - this.markers.length;
    }
  }
}
