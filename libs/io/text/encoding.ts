import { isUtf8 } from "node:buffer";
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

function isLetter(byte: number | undefined): boolean {
  return byte !== undefined && (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

function isLowerCase(byte: number | undefined): boolean {
  return byte !== undefined && byte >= 0x61 && byte <= 0x7a;
}

/** Excel on a Mac puts its accents where Windows has signs and capitals that follow no letter. */
function isMacRoman(bytes: Uint8Array): boolean {
  const isAccent = (byte: number): boolean => byte >= 0x87 && byte <= 0x90;
  return bytes.some((byte, at) => isAccent(byte) && isLowerCase(bytes[at - 1])) &&
    !bytes.some((byte) => byte >= 0xe0);
}

/** Other double-byte encodings may decode as GBK too, but then to codes that GBK leaves unused. */
function isGbk(bytes: Uint8Array, complete: boolean): boolean {
  const text = new TextDecoder("gb18030").decode(bytes, { stream: !complete });
  return !/[\ufffd\p{Co}]/u.test(text);
}

/**
 * The encoding of bytes that are not all ASCII, if it is UTF-8, GBK or a Western one. Chinese comes
 * in runs of high bytes; the accents of Western languages stand alone or in pairs among letters.
 */
export function guessEncoding(bytes: Uint8Array, complete: boolean): string | undefined {
  if (isUtf8(complete ? bytes : bytes.subarray(0, wholeUtf8Length(bytes)))) return "utf-8";
  let inRuns = 0, utf8 = 0, all = 0;
  for (let start = 0, end = 0; start < bytes.length; start = ++end) {
    while (bytes[end] >= 0x80) end++;
    if (end === start) continue;
    const run = bytes.subarray(start, end);
    const inWord = isLetter(bytes[start - 1]) || isLetter(bytes[end]);
    all += run.length;
    if (isUtf8(run)) utf8 += run.length;
    // A no-break space stands before `€` and within `« »`.
    if (run.includes(0xa0) && run.length <= 3) continue;
    if (run.length > (inWord ? 2 : 1)) inRuns += run.length;
    // Common Big5 characters look like a sign such as `¦` and then a letter.
    else if (run[0] >= 0xa4 && run[0] <= 0xa9 && bytes[end] >= 0x40) inRuns++;
  }
  if (inRuns > all / 2 && isGbk(bytes, complete)) return "gb18030";
  // Mostly UTF-8, so the stray bytes are the fault, and decoding will point them out.
  if (utf8 > all / 2) return "utf-8";
  if (inRuns > all / 2) return undefined;
  return isMacRoman(bytes) ? "macintosh" : "windows-1252";
}
