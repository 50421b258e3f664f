/** Finds the encoding of data files and experiment files. `TextDecoder` does the decoding. */
import { isUtf8 } from "node:buffer";
import { quoted } from "@perspec/diagnostics";
import { joinBytes, LF, lineEnd, matchesAt } from "./bytes.ts";

const BYTE_ORDER_MARKS = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
] as const;

/** The Unicode encoding that a file's first bytes show, and the length of its byte-order mark. */
export function unicodeSignature(head: Uint8Array): { encoding?: string; markLength: number } {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    if (!matchesAt(head, 0, mark)) continue;
    // A program that keeps the mark as text, and then saves with one, leaves two.
    return { encoding, markLength: mark.length * (matchesAt(head, mark.length, mark) ? 2 : 1) };
  }
  // As in YAML 1.2, UTF-16 without a mark is known by the zero byte in its first character.
  const [first, second] = head;
  if (first > 0 && second === 0) return { encoding: "utf-16le", markLength: 0 };
  if (first === 0 && second > 0) return { encoding: "utf-16be", markLength: 0 };
  return { markLength: 0 };
}

/** Whether a value names an encoding other than UTF-8 and UTF-16. */
export function isLegacyEncoding(encoding: unknown): encoding is string {
  return typeof encoding === "string" && !encoding.startsWith("utf-");
}

/** An encoding, with a sentence for the user if it is only a guess. */
export interface DetectedEncoding {
  readonly encoding: string;
  /** Names the encoding and a word that it gives. It has no full stop. */
  readonly guess?: string;
}

/**
 * The encoding of bytes without a Unicode signature, which must not end within a character.
 * `recorded` is the legacy encoding of related data, and takes the place of the detector.
 */
export async function detectEncoding(
  bytes: Uint8Array,
  recorded?: string,
): Promise<DetectedEncoding> {
  if (isUtf8(bytes)) return { encoding: "utf-8" };
  const encoding = recorded ?? await runDetector(bytes);
  if (encoding === "utf-8") return { encoding };
  const words = decodeText(bytes, encoding).split(/[\0- "',:;|]/);
  const word = words.find((word) => /\P{ASCII}/u.test(word));
  return { encoding, guess: `Guessed the encoding ${encoding}, which gives ${quoted(word)}` };
}

async function runDetector(bytes: Uint8Array): Promise<string> {
  // Text that starts as UTF-8 is UTF-8, so that a stray byte further on is reported as an error.
  const start = bytes.findIndex((byte) => byte >= 0x80);
  if (isUtf8(bytes.subarray(start, lineEnd(bytes, start)))) return "utf-8";
  const { detect } = await import("chardetng-wasm/dist/chardetng_wasm.js");
  // Without a byte after it, a last accent would pass for the start of a UTF-8 character.
  return detect(joinBytes([bytes, Uint8Array.of(LF)])).toLowerCase();
}

/** Bytes as text. Bytes that the encoding does not assign become U+FFFD. */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const decoder = new TextDecoder(encoding);
  // Node 20 reads windows-1252 as Latin-1, which has no euro sign, unless it is streaming.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** A file's first bytes as text, accurate enough to recognise its format. */
export function decodeHead(head: Uint8Array): string {
  return decodeText(head.subarray(0, 2 ** 13), unicodeSignature(head).encoding);
}
