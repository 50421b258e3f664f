import { type Place, UserError } from "@perspec/plugin";
import { checkColumnCount, LIMITS } from "../limits.ts";
import { CR, decode, encode, hasAt, LF, nextLine, SPACE, TAB } from "../text/bytes.ts";
import { placeIn } from "../text/place.ts";

/** How cells are told apart. */
export interface Dialect {
  readonly delimiter: string;
  /** Empty for none. */
  readonly quote: string;
  /** What stands before a quote within quotes: the quote again, or a backslash. */
  readonly escape: string;
  /** Lines that start with this are passed over. */
  readonly comment?: string;
  /** The text stands for a sheet, so places count rows and cells, not lines and characters. */
  readonly sheet?: boolean;
}

/** A block is sized to stay in the processor's cache while its columns are converted. */
export const BLOCK_RECORDS = 1024;
const BLOCK_CELLS = 2 ** 15;
const LEAST_RECORDS = 32;

/** Finds the cells of a block of records, without copying or decoding any. */
export class Scanner {
  bytes: Uint8Array = new Uint8Array(0);
  /**
   * The start and end of each cell, without padding or quotes. The end is stored as `~end` where
   * the cell holds escaped quotes.
   */
  cells = new Int32Array(1024);
  count = 0;
  /** Per record, and once more for the end: its first entry in `cells`. */
  readonly firsts = new Int32Array(BLOCK_RECORDS + 1);
  readonly starts = new Int32Array(BLOCK_RECORDS);
  readonly lines = new Float64Array(BLOCK_RECORDS);
  /** Where the next record starts. */
  position = 0;
  onComment?: (line: number) => void;

  private readonly delimiter: Uint8Array;
  private readonly comment?: Uint8Array;
  private readonly quote: number;
  private readonly escape: number;
  /** What the last quoted cell held. */
  private escaped = false;
  private breaks = 0;

  constructor(readonly file: string, readonly dialect: Dialect, public line = 1) {
    this.delimiter = encode(dialect.delimiter);
    this.comment = dialect.comment ? encode(dialect.comment) : undefined;
    this.quote = dialect.quote ? dialect.quote.charCodeAt(0) : -1;
    this.escape = dialect.quote ? dialect.escape.charCodeAt(0) : -1;
  }

  /** Sets the bytes to scan, which end in a line break. */
  start(bytes: Uint8Array, position = 0): void {
    this.bytes = bytes;
    this.position = position;
  }

  /** Scans the next block, and says whether there was one. After the `last` bytes none follow. */
  next(last: boolean, most = BLOCK_RECORDS): boolean {
    const { bytes, firsts, comment } = this;
    this.count = 0;
    while (this.position < bytes.length && this.count < most) {
      if (comment && hasAt(bytes, this.position, comment)) {
        this.onComment?.(this.line);
        this.line++;
        this.position = nextLine(bytes, this.position);
        continue;
      }
      if (!this.scanRecord(last)) break;
      if (firsts[++this.count] > 2 * BLOCK_CELLS && this.count >= LEAST_RECORDS) break;
    }
    return this.count > 0;
  }

  width(record: number): number {
    return (this.firsts[record + 1] - this.firsts[record]) >> 1;
  }

  /** The bytes of the cell at this entry of `cells`, with its escapes undone. */
  cellBytes(entry: number): Uint8Array {
    const { bytes, escape, quote } = this;
    const start = this.cells[entry], end = this.cells[entry + 1];
    if (end >= 0) return bytes.subarray(start, end);
    const plain = new Uint8Array(~end - start);
    let length = 0;
    for (let at = start; at < ~end; at++) {
      if (bytes[at] === escape && (bytes[at + 1] === quote || bytes[at + 1] === escape)) at++;
      plain[length++] = bytes[at];
    }
    return plain.subarray(0, length);
  }

  texts(record: number): string[] {
    const first = this.firsts[record];
    const length = this.width(record);
    return Array.from({ length }, (_, cell) => decode(this.cellBytes(first + 2 * cell)));
  }

  /** Where a cell is; for one that the record lacks, where the record ends. */
  place(record: number, cell = 0): Place {
    const line = this.lines[record];
    if (this.dialect.sheet) return { file: this.file, line, column: cell + 1 };
    const entry = this.firsts[record] + 2 * Math.min(cell, this.width(record) - 1);
    const end = Math.max(this.cells[entry + 1], ~this.cells[entry + 1]);
    const start = cell < this.width(record) ? this.cells[entry] : end;
    return placeIn(this.file, this.bytes, { from: this.starts[record], line }, start, end);
  }

  /** Makes sure that `cells` has so many entries. */
  reserve(entries: number): Int32Array<ArrayBuffer> {
    if (entries <= this.cells.length) return this.cells;
    const cells = new Int32Array(2 * entries);
    cells.set(this.cells);
    return this.cells = cells;
  }

  /** False if the record goes on beyond the bytes. */
  private scanRecord(last: boolean): boolean {
    const { bytes, quote, delimiter, count } = this;
    const separator = delimiter[0], separatorLength = delimiter.length;
    const tab = separator === TAB ? SPACE : TAB;
    const first = this.firsts[count];
    let cells = this.cells, entry = first, at = this.position, byte = 0;
    this.breaks = 0;
    for (;; at += separatorLength) {
      byte = bytes[at];
      while (byte === SPACE || byte === tab) byte = bytes[++at];
      let start = at, end = 0;
      if (byte === quote) {
        at = this.closingQuote(++start);
        if (at < 0) return last ? this.refuse("This quote is never closed", start - 1) : false;
        end = this.escaped ? ~at : at;
        byte = bytes[++at];
        if (byte !== separator || separatorLength > 1) byte = bytes[at = this.afterQuote(at)];
      } else {
        for (;; byte = bytes[++at]) {
          while (byte > CR && byte !== separator) byte = bytes[++at];
          if (byte === LF || byte === CR) break;
          if (byte === separator && (separatorLength === 1 || hasAt(bytes, at, delimiter))) break;
        }
        end = at;
        while (end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
      }
      if (entry + 2 > cells.length) cells = this.grow(entry, first);
      cells[entry++] = start;
      cells[entry++] = end;
      if (byte !== separator) break;
    }
    if (entry - first > 2 * LIMITS.columns) this.grow(entry, first);
    this.firsts[count + 1] = entry;
    this.starts[count] = this.position;
    this.lines[count] = this.line;
    this.line += this.dialect.sheet ? 1 : 1 + this.breaks;
    at++;
    this.position = byte === CR && at < bytes.length && bytes[at] === LF ? at + 1 : at;
    return true;
  }

  private grow(entry: number, first: number): Int32Array<ArrayBuffer> {
    checkColumnCount((entry - first) / 2, { file: this.file, line: this.line });
    return this.reserve(entry + 2);
  }

  /** Where the quoted cell that starts here ends; -1 if not within the bytes. */
  private closingQuote(at: number): number {
    const { bytes, quote, escape } = this;
    this.escaped = false;
    for (;; at++) {
      const byte = bytes[at];
      if (byte === escape && (bytes[at + 1] === quote || bytes[at + 1] === escape)) {
        this.escaped = true;
        at++;
      } else if (byte === quote) {
        return at;
      } else if (byte <= CR) {
        if (at + 1 === bytes.length) return -1;
        if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.breaks++;
      }
    }
  }

  /** Where the delimiter or line break after a closing quote is. */
  private afterQuote(from: number): number {
    const { bytes, delimiter } = this;
    for (let at = from;; at++) {
      const byte = bytes[at];
      if (byte === LF || byte === CR || hasAt(bytes, at, delimiter)) return at;
      if (byte !== SPACE && byte !== TAB) this.refuse("Text follows this closing quote", from - 1);
    }
  }

  private refuse(message: string, at: number): never {
    throw new UserError({
      message,
      hint: "Within quotes, a quote is written twice. If this file does otherwise, set escape, " +
        'or quote: "" to take quotes as ordinary text.',
      place: placeIn(this.file, this.bytes, { from: this.position, line: this.line }, at),
    });
  }
}
