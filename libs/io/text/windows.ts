import { byteSize, UserError } from "@perspec/diagnostics";
import { LIMITS } from "../limits.ts";
import { CR, LF } from "./bytes.ts";
import type { Utf8Text } from "./text.ts";

/** A part of a text. Its bytes are overwritten by the next. */
export interface TextWindow {
  readonly bytes: Uint8Array;
  /** Where it starts in the text. */
  readonly offset: number;
  readonly last: boolean;
  /** How many of the bytes the reader has consumed; the rest start the next window. */
  used: number;
}

interface WindowOptions {
  /** The line that the reader has reached, for the error about a row that is too long. */
  line?(): number;
  /** Where in the text to start. */
  readonly from?: number;
  /** Whether windows may end in the middle of a line. */
  readonly anywhere?: boolean;
}

/** The length up to the last line break. A CR at the very end may be half of one. */
function wholeLinesLength(bytes: Uint8Array, length: number): number {
  let end = bytes[length - 1] === CR ? length - 1 : length;
  while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
  return end;
}

/** Chunks of a bounded size, so that a window is never much longer than its longest row. */
async function* limitChunkSize(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += 2 ** 20) yield chunk.subarray(at, at + 2 ** 20);
  }
}

/** A text in windows that end in a line break, so that scanners need no bounds checks. */
export async function* readWindows(
  text: Utf8Text,
  options: WindowOptions,
): AsyncIterable<TextWindow> {
  let buffer = new Uint8Array(0);
  let length = 0, offset = options.from ?? 0, skip = offset, wanted = 0;
  const append = (chunk: Uint8Array): void => {
    if (length + chunk.length > buffer.length) {
      const larger = new Uint8Array(2 * (length + chunk.length));
      larger.set(buffer.subarray(0, length));
      buffer = larger;
    }
    buffer.set(chunk, length);
    length += chunk.length;
  };
  for await (const chunk of limitChunkSize(text.chunks(true))) {
    append(chunk.subarray(Math.min(skip, chunk.length)));
    skip = Math.max(0, skip - chunk.length);
    if (length <= wanted) continue;
    const end = options.anywhere ? length : wholeLinesLength(buffer, length);
    const window = { bytes: buffer.subarray(0, end), offset, last: false, used: end };
    if (end > 0) yield window;
    buffer.copyWithin(0, window.used, length);
    length -= window.used;
    offset += window.used;
    if (length > LIMITS.rowBytes) {
      throw new UserError({
        code: "row-too-long",
        message: `This row is longer than ${byteSize(LIMITS.rowBytes)}, which is the limit`,
        hint: "Look for a quote or a bracket that is never closed.",
        location: { file: text.path, line: options.line?.() },
      });
    }
    // Waiting for twice as much keeps the rescanning of a long row linear.
    wanted = Math.min(2 * length, LIMITS.rowBytes);
  }
  if (length > 0 && buffer[length - 1] !== LF) append(Uint8Array.of(LF));
  yield { bytes: buffer.subarray(0, length), offset, last: true, used: length };
}
