import { toShared } from "./arrays.ts";

/** The distinct texts of a column, by code. An array of strings is one. */
export interface Dictionary {
  readonly length: number;
  at(code: number): string | undefined;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Texts end to end as UTF-8, so that millions of ids cost their bytes and no more. */
export class PackedDictionary implements Dictionary {
  /** Text `i` is `bytes[offsets[i]..offsets[i + 1]]`. */
  constructor(readonly bytes: Uint8Array, readonly offsets: Uint32Array) {}

  get length(): number {
    return this.offsets.length - 1;
  }

  at(code: number): string | undefined {
    if (code < 0 || code >= this.length) return undefined;
    return decoder.decode(this.bytes.slice(this.offsets[code], this.offsets[code + 1]));
  }
}

/** Every text of a dictionary, by code. */
export function textsOf(dictionary: Dictionary): readonly string[] {
  if (Array.isArray(dictionary)) return dictionary;
  return Array.from({ length: dictionary.length }, (_, code) => dictionary.at(code)!);
}

/** Moves a packed dictionary to shared memory, and restores one that crossed to another thread. */
export function shareDictionary(dictionary: Dictionary): Dictionary {
  if (!("bytes" in dictionary)) return textsOf(dictionary);
  const { bytes, offsets } = dictionary as PackedDictionary;
  return new PackedDictionary(toShared(bytes), toShared(offsets));
}

/** Orders texts by their UTF-8 bytes, as Spark does; `<` would order them by UTF-16 units. */
export function compareText(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  for (let i = 0; i < shorter; i++) {
    if (a[i] !== b[i]) return a.codePointAt(i)! - b.codePointAt(i)!;
  }
  return a.length - b.length;
}
