export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const TAB = 0x09;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

export function decode(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return decoder.decode(bytes.subarray(start, end));
}

export function encode(text: string): Uint8Array {
  return encoder.encode(text);
}

export function matchesAt(bytes: Uint8Array, at: number, wanted: ArrayLike<number>): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
  return true;
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (joined.set(piece, at), at + piece.length), 0);
  return joined;
}

/** The first `length` bytes, or all if there are fewer. */
export async function readHead(
  chunks: AsyncIterable<Uint8Array>,
  length: number,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    pieces.push(chunk);
    if ((size += chunk.length) >= length) break;
  }
  return joinBytes(pieces).subarray(0, length);
}

/** Where the line that holds `at` ends, before its line break. */
export function lineEnd(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** Where the line after the one that holds `at` starts. */
export function nextLine(bytes: Uint8Array, at: number): number {
  const end = lineEnd(bytes, at);
  return Math.min(bytes[end] === CR && bytes[end + 1] === LF ? end + 2 : end + 1, bytes.length);
}

export function isZip(head: Uint8Array): boolean {
  return matchesAt(head, 0, [0x50, 0x4b, 3, 4]);
}

/** A text with its `%C3%A3` escapes undone: as UTF-8 where they are that, else byte by byte. */
export function decodePercentEscapes(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes.replace(/%(..)/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
    }
  });
}
