import { decode, encode } from "../text/bytes.ts";
import type { Utf8Text } from "../text/text.ts";
import { readWindows } from "../text/windows.ts";

function unwrapLine(line: string): string {
  const inner = line.slice(1, -1);
  const wrapped = line.length > 1 && line.endsWith('"') &&
    !inner.replaceAll('""', "").includes('"');
  return wrapped ? inner.replaceAll('""', '"') : line;
}

/** Undoes what a spreadsheet does to a file that it took for one column: quoting whole lines. */
export function unwrap(bytes: Uint8Array): Uint8Array {
  return encode(decode(bytes).replace(/(?<=^|[\r\n])"[^\r\n]*/g, unwrapLine));
}

/** A text with its lines unwrapped. */
export function unwrapped(text: Utf8Text): Utf8Text {
  return {
    path: text.path,
    size: text.size,
    async *chunks() {
      for await (const { bytes } of readWindows(text, {})) yield unwrap(bytes);
    },
  };
}
