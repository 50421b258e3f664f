import type { Location } from "@perspec/diagnostics";
import { decode, lineEnd } from "./bytes.ts";

const MAX_EXCERPT = 200;

/** The location of the bytes from `start` to `end`, given that the line `line` starts at `from`. */
export function locationIn(
  file: string,
  bytes: Uint8Array,
  origin: { readonly from: number; readonly line: number },
  start: number,
  end = start + 1,
): Location {
  const lines = decode(bytes, origin.from, start).split(/\r\n?|\n/);
  const before = lines.at(-1)!;
  const location = { file, line: origin.line + lines.length - 1, column: before.length + 1 };
  const stop = lineEnd(bytes, start);
  if (before.length + stop - start > MAX_EXCERPT) return location;
  const text = (before + decode(bytes, start, stop)).replace(/\p{Cc}/gu, " ");
  const length = Math.max(1, decode(bytes, start, Math.min(end, stop)).length);
  return { ...location, excerpt: { text, length } };
}
