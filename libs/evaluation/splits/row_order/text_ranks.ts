import { compareText, type Dictionary, PackedDictionary, rowRange, textsOf } from "@perspec/table";
import { type Key, lazyKeys, longestList, sortByKeys } from "./sort_by_keys.ts";

/** So many bytes, each with a 257th value for "past the end", fit a double exactly. */
const BYTES_PER_KEY = 6;

function* byteKeys({ bytes, offsets }: PackedDictionary): Generator<Key> {
  for (let skip = 0, length = longestList(offsets); skip < length; skip += BYTES_PER_KEY) {
    yield (code) => {
      let key = 0;
      for (let i = 0, at = offsets[code] + skip; i < BYTES_PER_KEY; i++, at++) {
        key = key * 257 + (at < offsets[code + 1] ? bytes[at] + 1 : 0);
      }
      return key;
    };
  }
}

function codesInOrder(dictionary: Dictionary): Uint32Array {
  const codes = rowRange(0, dictionary.length);
  if (dictionary instanceof PackedDictionary) {
    return sortByKeys(codes, lazyKeys(byteKeys(dictionary)));
  }
  const texts = textsOf(dictionary);
  return codes.sort((a, b) => compareText(texts[a], texts[b]));
}

/** At `code + 1`, that text's rank by UTF-8 bytes, from 1. A missing text, coded -1, has rank 0. */
export function textRanks(dictionary: Dictionary): Uint32Array {
  const ranks = new Uint32Array(dictionary.length + 1);
  codesInOrder(dictionary).forEach((code, rank) => ranks[code + 1] = rank + 1);
  return ranks;
}
