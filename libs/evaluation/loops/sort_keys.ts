import {
  type Column,
  compareText,
  type Dictionary,
  type Numbers,
  PackedDictionary,
  rowRange,
  type Table,
  textsOf,
  type VectorPart,
} from "@perspec/table";
import { type Key, type Keys, sortByKeys } from "./sort_by_keys.ts";

/** So many bytes, each with a 257th value for "past the end", fit a double exactly. */
const BYTES_PER_KEY = 6;

/** Makes each key when it is first asked for: most are never needed. */
function onDemand(source: Iterator<Key>): Keys {
  const made: (Key | undefined)[] = [];
  return (level) => {
    while (made.length <= level) made.push(source.next().value);
    return made[level];
  };
}

function longest(offsets: Uint32Array): number {
  let most = 0;
  for (let i = 1; i < offsets.length; i++) most = Math.max(most, offsets[i] - offsets[i - 1]);
  return most;
}

function* byteKeys({ bytes, offsets }: PackedDictionary): Generator<Key> {
  for (let skip = 0, length = longest(offsets); skip < length; skip += BYTES_PER_KEY) {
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
    return sortByKeys(codes, onDemand(byteKeys(dictionary)));
  }
  const texts = textsOf(dictionary);
  return codes.sort((a, b) => compareText(texts[a], texts[b]));
}

function textKey(codes: Numbers, dictionary: Dictionary): Key {
  // Shifted by one, so that the code of a missing text, -1, has the first rank.
  const ranks = new Uint32Array(dictionary.length + 1);
  codesInOrder(dictionary).forEach((code, rank) => ranks[code + 1] = rank + 1);
  return (row) => ranks[codes[row] + 1];
}

function missingFirst(value: number): number {
  return Number.isNaN(value) ? -Infinity : value;
}

function* numberKeys(values: Numbers): Generator<Key> {
  yield (row) => missingFirst(values[row]);
  if (values instanceof Float64Array && values.includes(-Infinity)) {
    yield (row) => Number(!Number.isNaN(values[row]));
  }
}

/** A sparse vector goes by its list of indices, then its list of values; a prefix comes first. */
function* partKeys(part: VectorPart): Generator<Key> {
  if (part.kind === "oneHot") return yield (row) => part.slots[row];
  if (part.kind === "dense") {
    const { values, width } = part;
    for (let i = 0; i < width; i++) yield (row) => missingFirst(values[row * width + i]);
    return;
  }
  const { offsets, indices, values } = part;
  const length = longest(offsets);
  for (const list of [indices, values]) {
    for (let i = 0; i < length; i++) {
      yield (row) =>
        offsets[row] + i < offsets[row + 1] ? missingFirst(list[offsets[row] + i]) : -1;
    }
  }
}

function* columnKeys(column: Column): Generator<Key> {
  if (column.type === "text") yield textKey(column.codes, column.dictionary);
  else if (column.type !== "vector") yield* numberKeys(column.values);
  else for (const part of column.parts) yield* partKeys(part);
}

/** Spark's order of rows: by all columns, left to right, ascending, missing first. */
export function tableKeys(table: Table): Keys {
  function* all(): Generator<Key> {
    for (const name of table.names) yield* columnKeys(table.column(name));
  }
  return onDemand(all());
}
