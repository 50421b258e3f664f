import { brotliDecompressSync, gunzipSync } from "node:zlib";
import type { Compressors } from "hyparquet";
import { compressors } from "hyparquet-compressors";

type Unpack = (packed: Uint8Array, length: number) => Uint8Array;

/** The platform's codecs are faster, and stop at the length that the page declares. */
const NATIVE: Record<string, Unpack> = {
  GZIP: (packed, length) => new Uint8Array(gunzipSync(packed, { maxOutputLength: length })),
  BROTLI: (packed, length) =>
    new Uint8Array(brotliDecompressSync(packed, { maxOutputLength: length })),
};

/** A column of nulls has an empty dictionary page, which not every codec can unpack. */
function orEmpty(unpack: Unpack): Unpack {
  return (packed, length) => length === 0 ? new Uint8Array(0) : unpack(packed, length);
}

export const CODECS: Compressors = Object.fromEntries(
  Object.entries({ ...compressors, ...NATIVE }).map(([name, unpack]) => [name, orEmpty(unpack)]),
);
