import { type Location, UserError } from "@perspec/diagnostics";
import type { Line } from "../text/lines.ts";

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** What ends a word without quotes: a name or an index, and a value, which may hold spaces. */
const ENDS = { word: " \t,{}%", value: "\t,{}%" };

export interface Token {
  readonly text: string;
  readonly isQuoted: boolean;
  readonly start: number;
}

/** Reads one line of ARFF from left to right. */
export class LineScanner {
  private at = 0;

  constructor(private readonly file: string, private readonly line: Line) {}

  /** Whether only spaces or a comment are left. */
  get isAtEnd(): boolean {
    return [undefined, "%"].includes(this.peek());
  }

  peek(): string | undefined {
    const { text } = this.line;
    while (text[this.at] === " " || text[this.at] === "\t") this.at++;
    return text[this.at];
  }

  /** Passes over this character, if it is next. */
  accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  next(kind: keyof typeof ENDS): Token {
    const { text } = this.line;
    const quote = this.peek();
    const start = this.at;
    if (quote === "'" || quote === '"') return { text: this.quoted(quote), isQuoted: true, start };
    while (this.at < text.length && !ENDS[kind].includes(text[this.at])) this.at++;
    return { text: text.slice(start, this.at).trimEnd(), isQuoted: false, start };
  }

  location(start = this.at): Location {
    return { file: this.file, line: this.line.number, column: start + 1 };
  }

  error(message: string, hint: string, start?: number): UserError {
    return new UserError({ code: "invalid-arff", message, hint, location: this.location(start) });
  }

  private quoted(quote: string): string {
    const { text } = this.line;
    const start = this.at++;
    for (; text[this.at] !== quote; this.at += text[this.at] === "\\" ? 2 : 1) {
      if (this.at < text.length) continue;
      throw this.error("This quote is never closed", "Close it on the same line.", start);
    }
    return text.slice(start + 1, this.at++).replace(/\\(.)/g, (_, next) => ESCAPES[next] ?? next);
  }
}
