import type { ReaderNotices } from "../reader_notices.ts";
import { nextLine } from "../text/bytes.ts";
import type { Scanner } from "./scanner.ts";

/** Two stray quotes make one cell of all the rows between them, and the file is still valid. */
export class StrayQuotes {
  private spanning = 0;
  private suspects = 0;
  private firstLine?: number;

  constructor(private readonly scanner: Scanner, private readonly width: number) {}

  /** Checks the records of several lines in the block that was just scanned. */
  check(): void {
    const { count, line, lines, position, starts } = this.scanner;
    if (line - lines[0] === count || this.width < 2) return;
    for (let record = 0; record < count; record++) {
      const last = record === count - 1;
      const spanned = (last ? line : lines[record + 1]) - lines[record];
      if (spanned < 2) continue;
      this.spanning++;
      if (!this.areRows(starts[record], last ? position : starts[record + 1])) continue;
      this.suspects++;
      this.firstLine ??= lines[record];
    }
  }

  /** In a column of prose, some cells look like rows by chance, but not most. */
  report(notices: ReaderNotices): void {
    if (this.suspects <= this.spanning / 2) return;
    notices.add({
      code: "stray-quote",
      data: { count: this.suspects },
      message: "A quote makes one cell of several lines that each look like a row. If they are " +
        'rows, remove the quote, or set quote: "".',
      location: { file: this.scanner.file, line: this.firstLine },
    });
  }

  /** Whether there are several lines, each with just as many delimiters as a row has. */
  private areRows(at: number, end: number): boolean {
    const { bytes, dialect } = this.scanner;
    const delimiter = dialect.delimiter.charCodeAt(0);
    const comment = dialect.comment?.charCodeAt(0);
    while (at < end) {
      if (bytes[at] === comment) return false;
      let cells = 1;
      for (const next = nextLine(bytes, at); at < next; at++) if (bytes[at] === delimiter) cells++;
      if (cells !== this.width) return false;
    }
    return true;
  }
}
