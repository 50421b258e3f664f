import { decode, lineEnd, nextLine } from "./bytes.ts";
import type { Text } from "./text.ts";
import { type Window, windowsOf } from "./windows.ts";

export interface Line {
  /** Without its line break. */
  readonly text: string;
  /** From 1. */
  readonly number: number;
  /** Where it starts in its window. */
  readonly start: number;
}

/** A text's lines, a window at a time. */
export async function* linesOf(text: Text): AsyncIterable<{ lines: Line[]; window: Window }> {
  let number = 1;
  for await (const window of windowsOf(text, { line: () => number })) {
    const { bytes } = window;
    const lines: Line[] = [];
    for (let start = 0; start < bytes.length;) {
      const end = lineEnd(bytes, start);
      lines.push({ text: decode(bytes, start, end), number: number++, start });
      start = nextLine(bytes, end);
    }
    if (lines.length > 0) yield { lines, window };
  }
}
