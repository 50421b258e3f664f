import { counted, type Problem, UserError } from "@perspec/diagnostics";
import { isNumber } from "../columns/spelling.ts";
import type { Findings } from "../findings.ts";
import { BLOCK_RECORDS } from "../kernel/kernel.ts";
import { decode, encode, hasAt } from "../text/bytes.ts";
import { filledCount } from "./header.ts";
import type { Layout } from "./layout.ts";
import type { CsvOptions } from "./options.ts";
import type { Scanner } from "./scanner.ts";
import { StrayQuotes } from "./stray_quotes.ts";

/** The first byte of a byte-order mark, which joined files have before each header. */
const MARK_START = 0xef;

/** Lists the rows of data among a scanner's records in the kernel, and refuses ragged ones. */
export class RowFilter {
  count = 0;
  /** How many records a block may have, so that padded copies of them all fit. */
  readonly mostRecords: number;
  readonly starts = new Int32Array(BLOCK_RECORDS);
  readonly lines = new Float64Array(BLOCK_RECORDS);

  private readonly width: number;
  private readonly firstName?: Uint8Array;
  /** Lines of one cell: titles if a header follows, notes if the end does, else ragged rows. */
  private strays: { line: number; isNote: boolean; problem: Problem }[] = [];
  private blanks: number[] = [];
  private spare = 0;
  private readonly strayQuotes: StrayQuotes;

  constructor(
    readonly scanner: Scanner,
    private readonly layout: Layout,
    private readonly ragged: CsvOptions["ragged"],
    private readonly findings: Findings,
  ) {
    this.width = layout.names.length;
    this.strayQuotes = new StrayQuotes(scanner, this.width);
    this.mostRecords = Math.min(BLOCK_RECORDS, Math.ceil(2 ** 20 / this.width));
    // With a single column, a value may well equal the name.
    this.firstName = layout.header && this.width > 1 ? encode(layout.header[0]) : undefined;
    scanner.onComment = (line) => findings.skipped("comment line", line);
  }

  /** Picks the rows of the block that was just scanned. */
  pick(): void {
    const { scanner, width, firstName } = this;
    const { firsts, cells, bytes, kernel: { rows } } = scanner;
    this.strayQuotes.look();
    this.count = 0;
    this.spare = firsts[scanner.count];
    for (let record = 0; record < scanner.count; record++) {
      let first = firsts[record];
      const start = cells[first], length = cells[first + 1] - start;
      const mayBeHeader = firstName !== undefined && (bytes[start] === MARK_START ||
        (length === firstName.length && hasAt(bytes, start, firstName)));
      const end = firsts[record + 1];
      const mayBeNote = cells[end - 1] === cells[end - 2] && cells[first + 2] === cells[first + 3];
      if (end - first !== 2 * width || length === 0 || mayBeHeader || mayBeNote) {
        first = this.examine(record, mayBeHeader);
        if (first < 0) continue;
      }
      if (this.strays.length + this.blanks.length > 0) this.resume();
      rows[this.count] = first;
      this.starts[this.count] = scanner.starts[record];
      this.lines[this.count++] = scanner.lines[record];
    }
  }

  /** Called after the last block. */
  finish(): void {
    if (this.strays[0]?.isNote) this.skipStrays("closing note");
    this.strayQuotes.tell(this.findings);
    this.blanks = [];
    this.resume();
  }

  /** The first entry of an unusual record's cells, or -1 if it is no row. */
  private examine(record: number, mayBeHeader: boolean): number {
    const { scanner, findings, width } = this;
    const { cells, firsts } = scanner;
    const [first, found, line] = [firsts[record], scanner.width(record), scanner.lines[record]];
    let used = found;
    while (used > 0 && cells[first + 2 * used - 2] === cells[first + 2 * used - 1]) used--;
    if (used === 0) {
      const quoted = scanner.bytes[cells[first]] === scanner.dialect.quote.charCodeAt(0);
      if (width === 1 && quoted) return first;
      if (this.blanks.length < 2 ** 16) this.blanks.push(line);
      return -1;
    }
    if (mayBeHeader && this.isHeader(scanner.texts(record))) {
      this.skipStrays("title line");
      findings.skipped("repeated header", line);
      return -1;
    }
    // A spreadsheet fills up a title or a note with empty cells.
    const alone = used === 1 && width > 2 && (found >= width || scanner.dialect.sheet);
    if (alone && this.isNote(decode(scanner.cellBytes(first)))) {
      findings.skipped("note line", line);
      return -1;
    }
    if (used > width && scanner.dialect.sheet) {
      findings.note("Passed over some cells to the right of the table.");
      return first;
    }
    if (used > width || found < this.layout.leastCells) return this.misfit(record);
    return found >= width ? first : this.padded(record);
  }

  /** Whether a cell that stands alone is a remark, such as `Source: INE` or `(40 rows)`. */
  private isNote(text: string): boolean {
    if (/^(\p{L}+ ?(: |：)|\(\d+ \p{L})/u.test(text)) return true;
    return this.layout.startsWithNumbers &&
      /^\D*\p{L}.* |^\p{Script=Han}/u.test(text.slice(0, 200));
  }

  private isHeader(texts: readonly string[]): boolean {
    return this.layout.header!.every((name, column) =>
      name === (texts[column] ?? "").replace(/^\ufeff"(.*)"$/, "$1").trim()
    );
  }

  private misfit(record: number): number {
    const { scanner, findings } = this;
    const [found, line] = [scanner.width(record), scanner.lines[record]];
    if (this.ragged === "pad" && found < this.width) return this.padded(record);
    const texts = scanner.texts(record);
    // Old DOS programs end a file with this character.
    if (texts.join() === "\x1a") return -1;
    if (texts[0].startsWith("#") && this.layout.dialect.comment !== "") {
      findings.skipped("comment line", line);
    } else if (this.ragged === "skip") {
      findings.skipped("ragged row", line);
    } else if (filledCount(texts) === 1 && !isNumber(texts[0]) && this.strays.length < 20) {
      const isNote = this.blanks.at(-1) === line - 1 || this.isNote(texts[0]);
      this.strays.push({ line, isNote, problem: this.problem(record) });
    } else throw new UserError(this.strays[0]?.problem ?? this.problem(record));
    return -1;
  }

  private problem(record: number): Problem {
    const found = this.scanner.width(record);
    const short = found < this.width;
    const model = this.layout.header ? "the header" : "the first row";
    return {
      message: `This row has ${counted(found, "cell")}, but ${model} has ` +
        (short ? this.layout.leastCells : this.width),
      hint: short
        ? "Add what it lacks, or set ragged: pad to fill up short rows, or ragged: skip."
        : "Put quotes around a cell that holds the delimiter, check delimiter and skipRows, " +
          "or set ragged: skip.",
      location: this.scanner.location(record, Math.min(found, this.width)),
    };
  }

  /** Copies a short record's cells to beyond the block's, with empty ones added. */
  private padded(record: number): number {
    const { firsts, cells } = this.scanner;
    const first = this.spare;
    this.spare += 2 * this.width;
    cells.fill(0, first, this.spare).copyWithin(first, firsts[record], firsts[record + 1]);
    return first;
  }

  private skipStrays(kind: string): void {
    for (const { line } of this.strays.splice(0)) this.findings.skipped(kind, line);
  }

  /** The data goes on, so what came before was within it. */
  private resume(): void {
    if (this.strays.length > 0) throw new UserError(this.strays[0].problem);
    for (const line of this.blanks.splice(0)) this.findings.skipped("blank line", line);
  }
}
