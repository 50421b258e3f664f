import { decode, lineEnd, nextLine } from "./bytes.ts";
import type { Utf8Text } from "./text.ts";
import { readWindows, type TextWindow } from "./windows.ts";

export interface Line {
  /** Without its line break. */
  readonly text: string;
  /** From 1. */
  readonly number: number;
  /** Where it starts in its window. */
  readonly start: number;
}

/** A text's lines, a window at a time. */
export async function* readLines(
  text: Utf8Text,
): AsyncIterable<{ lines: Line[]; window: TextWindow }> {
  let number = 1;
  for await (const window of readWindows(text, { line: () => number })) {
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
