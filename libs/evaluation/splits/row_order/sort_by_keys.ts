import { gather, type Numbers } from "@perspec/table";
import { withKernel } from "../kernel/kernel.ts";

/** For each of these items, a number to order it by. NaN counts as -Infinity. */
export type Key = (items: Uint32Array) => Numbers;

/** The key that breaks the ties of the `level` keys before it; undefined after the last. */
export type Keys = (level: number) => Key | undefined;

/** A key is read for so many items at a time, which bounds the memory that it takes. */
const PIECE_LENGTH = 2 ** 17;

/** The key that is each item's entry in `values`. */
export function keyOf(values: Numbers): Key {
  return (items) => gather(values, items);
}

/** The key that a function computes for each item. */
export function computedKey(compute: (item: number) => number): Key {
  return (items) => new Float64Array(items.length).map((_, i) => compute(items[i]));
}

/**
 * Sorts in place by one key after another, and last by the items themselves. It reads a key only for
 * items that are still tied, and reads it once, so duplicates cost no more than a pass for each key.
 */
export function sortByKeys(items: Uint32Array, keys: Keys): Uint32Array {
  const { length } = items;
  if (length < 2) return items;
  return withKernel(24 * length, ({ buffer, collectTied, sortTied }) => {
    const values = new Float64Array(buffer, 0, length);
    // A tie takes two words and has at least two items, so a list of them has a word for each item.
    const [sorted, tied, ...lists] = [2, 3, 4, 5]
      .map((i) => new Uint32Array(buffer, 4 * length * i, length));
    sorted.set(items);
    lists[0].set([0, length]);
    for (let level = 0, tieCount = 1, isLast = false; tieCount > 0 && !isLast; level++) {
      const [ties, remaining] = [level % 2, 1 - level % 2].map((i) => lists[i].byteOffset);
      const count = collectTied(sorted.byteOffset, ties, tieCount, tied.byteOffset);
      const key = keys(level);
      for (let start = 0; start < count; start += PIECE_LENGTH) {
        const piece = tied.subarray(start, Math.min(start + PIECE_LENGTH, count));
        values.set(key ? key(piece) : piece, start);
      }
      const seed = Math.random() * 2 ** 32;
      tieCount = sortTied(sorted.byteOffset, ties, tieCount, values.byteOffset, remaining, seed);
      isLast = !key;
    }
    items.set(sorted);
    return items;
  });
}

/** Sorts in place by each item's entry in `values`, and then by the items themselves. */
export function sortByKey(items: Uint32Array, values: Numbers): Uint32Array {
  return sortByKeys(items, (level) => level === 0 ? keyOf(values) : undefined);
}

/** Makes each key when it is first asked for: most are never needed. */
export function onDemand(source: Iterator<Key>): Keys {
  const made: (Key | undefined)[] = [];
  return (level) => {
    while (made.length <= level) made.push(source.next().value);
    return made[level];
  };
}

/** The length of the longest of the lists that these offsets mark out. */
export function longestList(offsets: Uint32Array): number {
  let max = 0;
  for (let i = 1; i < offsets.length; i++) max = Math.max(max, offsets[i] - offsets[i - 1]);
  return max;
}
