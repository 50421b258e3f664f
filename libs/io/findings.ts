import { counted, listed, type Warning } from "@perspec/diagnostics";

/** What a reader guessed, skipped or doubts, gathered as it goes. Each thing is said once. */
export class Findings {
  private readonly said = new Set<string>();
  private readonly doubts = new Map<string, Warning>();
  private readonly skips = new Map<string, { count: number; lines: number[] }>();

  note(sentence: string): void {
    this.said.add(sentence);
  }

  warn(code: string, message: string): void {
    this.doubts.set(message, { code, message });
  }

  /** Counts a line that holds no data, such as a `blank line`. */
  skipped(kind: string, line: number): void {
    const skip = this.skips.get(kind) ?? { count: 0, lines: [] };
    if (skip.count++ < 3) skip.lines.push(line);
    this.skips.set(kind, skip);
  }

  get notes(): string[] {
    const skips = [...this.skips].map(([kind, { count, lines }]) => {
      const where = `line${count > 1 ? "s" : ""} ${listed(lines)}${count > 3 ? ", ..." : ""}`;
      return `Skipped ${counted(count, kind)} (${where}).`;
    });
    return [...this.said, ...skips];
  }

  get warnings(): Warning[] {
    return [...this.doubts.values()];
  }
}
