import type { LazyLocation } from "./node.ts";
import type { Locator } from "./source.ts";

/** Where an expression of a program stands and, for a literal, where its parts do. */
export interface Layout {
  readonly spot?: LazyLocation;
  readonly keySpot?: LazyLocation;
  readonly parts?: ReadonlyMap<string | number, Layout>;
}

interface Token {
  readonly text: string;
  readonly start: number;
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`/;
const TOKEN = new RegExp(`(${COMMENT.source})|${STRING.source}|\\.{3}|[\\p{L}\\d_$]+|\\S`, "gu");

const OPENERS = new Set("([{");
const CLOSERS = new Set(")]}");

/** Reads object and array literals, and steps over every other expression. */
class LiteralReader {
  constructor(
    private readonly tokens: readonly Token[],
    private readonly locator: Locator,
    private at: number,
  ) {}

  expression(): Layout {
    const first = this.at;
    const opener = this.peek();
    const parts = opener === "{" ? this.properties() : opener === "[" ? this.elements() : undefined;
    const isWhole = this.atEnd() || this.peek() === "as" || this.peek() === "satisfies";
    this.skipRest();
    return { spot: this.spot(first, this.at - 1), parts: isWhole ? parts : undefined };
  }

  private peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? ")";
  }

  private atEnd(): boolean {
    return this.peek() === "," || this.peek() === ";" || CLOSERS.has(this.peek());
  }

  private skipRest(): void {
    for (let depth = 0; this.at < this.tokens.length && (depth > 0 || !this.atEnd()); this.at++) {
      depth += Number(OPENERS.has(this.peek())) - Number(CLOSERS.has(this.peek()));
    }
  }

  private spot(first: number, last: number): LazyLocation | undefined {
    const [from, to] = [this.tokens[first], this.tokens[last]];
    return from && to && (() => this.locator(from.start, to.start + to.text.length));
  }

  /** Calls `read` at each entry between a pair of brackets. */
  private eachEntry(read: () => void): void {
    for (this.at++; !CLOSERS.has(this.peek());) {
      read();
      if (!CLOSERS.has(this.peek())) this.at++;
    }
    this.at++;
  }

  private properties(): Map<string, Layout> {
    const parts = new Map<string, Layout>();
    this.eachEntry(() => {
      const name = this.peek().replace(/^(["'])(.*)\1$/, "$2");
      const keySpot = this.spot(this.at, this.at);
      if (this.peek(1) === ":") this.at += 2;
      parts.set(name, { ...this.expression(), keySpot });
    });
    return parts;
  }

  private elements(): Map<number, Layout> {
    const parts = new Map<number, Layout>();
    let afterSpread = false;
    this.eachEntry(() => {
      afterSpread ||= this.peek() === "...";
      const layout = this.expression();
      if (!afterSpread) parts.set(parts.size, layout);
    });
    return parts;
  }
}

/** The layout of the experiment that a module exports, as far as it is written as a literal. */
export function layoutOf(text: string, locator: Locator): Layout {
  const tokens = [...text.matchAll(TOKEN)]
    .filter(([, comment]) => comment === undefined)
    .map((match) => ({ text: match[0], start: match.index }));
  const after = (...words: string[]): number[] =>
    tokens.flatMap((_, at) =>
      words.every((word, i) => tokens[at + i]?.text === word) ? [at + words.length - 1] : []
    );
  const starts = [
    after("export", "default", "defineExperiment", "(", "{"),
    after("export", "default", "{"),
    after("defineExperiment", "(", "{"),
  ].find((found) => found.length === 1);
  return starts ? new LiteralReader(tokens, locator, starts[0]).expression() : {};
}
