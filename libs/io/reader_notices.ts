import { counted, defineNote, listed, type Note, Notices } from "@perspec/diagnostics";

/** A kind of line that holds no data. */
export type SkippedKind =
  | "title line"
  | "comment line"
  | "blank line"
  | "second header line"
  | "note line"
  | "closing note"
  | "repeated header"
  | "ragged row";

interface SkippedLines {
  readonly subject: SkippedKind;
  count: number;
  /** The numbers of the first three lines. */
  readonly lines: number[];
}

export const skippedLines = defineNote<SkippedLines>(
  "skipped-lines",
  ({ subject, count, lines }) =>
    `Skipped ${counted(count, subject)} (line${count > 1 ? "s" : ""} ${listed(lines)}` +
    `${count > lines.length ? ", ..." : ""}).`,
);

/** A reader's notes and warnings, with a running count of the lines that it skips. */
export class ReaderNotices extends Notices {
  private readonly skips = new Map<SkippedKind, SkippedLines>();

  skipped(subject: SkippedKind, line: number): void {
    const skip = this.skips.get(subject) ?? { subject, count: 0, lines: [] };
    if (skip.count++ < 3) skip.lines.push(line);
    this.skips.set(subject, skip);
  }

  note(code: string, message: string, data: Note["data"] = {}): void {
    this.add({ severity: "note", code, data, message });
  }

  override get all(): Notices["all"] {
    const skips = [...this.skips.values()].map((skip) => skippedLines(structuredClone(skip)));
    return [...super.all, ...skips];
  }
}
