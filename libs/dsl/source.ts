import type { Location } from "@perspec/diagnostics";

/** Turns a stretch of some text into a place. */
export type Locator = (start: number, end: number) => Location;

/** Places within a file. The text's lines end in LF. */
export function locatorOf(file: string, text: string): Locator {
  let lineStarts: number[] | undefined;
  return (start, end) => {
    lineStarts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    const line = lineOf(lineStarts, start);
    const lineEnd = (lineStarts[line + 1] ?? text.length + 1) - 1;
    const marked = text.slice(start, Math.min(end, lineEnd)).trimEnd();
    return {
      file,
      line: line + 1,
      column: start - lineStarts[line] + 1,
      excerpt: { text: text.slice(lineStarts[line], lineEnd), length: Math.max(marked.length, 1) },
    };
  };
}

function lineOf(lineStarts: readonly number[], offset: number): number {
  let [low, high] = [0, lineStarts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (lineStarts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Without a mark, UTF-16 shows in the zero byte of the first character, as YAML 1.2 lays down. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** The text of a file as editors save it: UTF-8 or UTF-16, marked or not, or else Windows-1252. */
export function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
