import { hasAt } from "./bytes.ts";

const MARKS = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
] as const;

/** The encoding that a file's first bytes give away, and the length of its byte-order mark. */
export function markedEncoding(head: Uint8Array): { name?: string; markLength: number } {
  const marked = MARKS.find(([, mark]) => hasAt(head, 0, mark));
  if (marked) {
    // A program that keeps the mark as text, and then saves with one, leaves two.
    const [name, mark] = marked;
    return { name, markLength: mark.length * (hasAt(head, mark.length, mark) ? 2 : 1) };
  }
  // Delimiters, digits and line breaks put a zero in every other byte of UTF-16.
  const zeros = [0, 0];
  const length = Math.min(head.length, 512);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  const shows = (side: number): boolean =>
    zeros[side] > length / 8 && zeros[1 - side] < zeros[side] / 8;
  return { name: shows(1) ? "utf-16le" : shows(0) ? "utf-16be" : undefined, markLength: 0 };
}

/** A file's first bytes as text, well enough to tell its format. */
export function roughText(head: Uint8Array): string {
  return new TextDecoder(markedEncoding(head).name).decode(head.subarray(0, 2 ** 13));
}

/** How many of the bytes there are without a last character that is cut short. */
export function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    const needs = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 0;
    if (needs > 0) return needs > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}
