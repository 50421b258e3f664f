import type { Numbers } from "@perspec/table";

/** The number to order an item by. NaN counts as -Infinity. */
export type Key = (item: number) => number;

/** The key that breaks the ties of the `level` keys before it; undefined after the last. */
export type Keys = (level: number) => Key | undefined;

/** Moves the items whose values are below the pivot to the front, and returns where they end. */
function partition(
  items: Uint32Array,
  values: Float64Array,
  start: number,
  end: number,
  pivot: number,
  orEqual: boolean,
): number {
  let below = start;
  // Swapping every item is faster than a branch that the processor cannot predict.
  for (let i = start; i < end; i++) {
    const item = items[i], value = values[i];
    items[i] = items[below];
    values[i] = values[below];
    items[below] = item;
    values[below] = value;
    below += orEqual ? Number(value <= pivot) : Number(value < pivot);
  }
  return below;
}

/** A three-way quicksort of a range. It adds the start and end of each remaining tie to `ties`. */
function sortRange(
  items: Uint32Array,
  values: Float64Array,
  start: number,
  end: number,
  ties: number[],
): void {
  while (end - start > 1) {
    // The pivot cannot change the outcome. A random one keeps any order of rows from being slow.
    const pivot = values[start + Math.floor(Math.random() * (end - start))];
    const below = partition(items, values, start, end, pivot, false);
    const above = partition(items, values, below, end, pivot, true);
    if (above - below > 1) ties.push(below, above);
    // Recursing into the shorter side bounds the stack.
    if (below - start < end - above) {
      sortRange(items, values, start, below, ties);
      start = above;
    } else {
      sortRange(items, values, above, end, ties);
      end = below;
    }
  }
}

/** Reads the key of a range of items into `values`, and returns whether any two differ. */
function readKey(key: Key, items: Uint32Array, values: Float64Array, start: number, end: number) {
  let differ = false;
  for (let i = start; i < end; i++) {
    const value = key(items[i]);
    values[i] = Number.isNaN(value) ? -Infinity : value;
    if (values[i] !== values[start]) differ = true;
  }
  return differ;
}

/**
 * Sorts in place by one key after another, and last by the items themselves. It reads a key only for
 * items that are still tied, and reads it once, so duplicates cost no more than a pass for each key.
 */
export function sortByKeys(items: Uint32Array, keys: Keys): Uint32Array {
  const values = new Float64Array(items.length);
  let ties = items.length > 1 ? [0, items.length] : [];
  for (let level = 0; ties.length > 0; level++) {
    const key = keys(level);
    const remaining: number[] = [];
    for (let i = 0; i < ties.length; i += 2) {
      const start = ties[i], end = ties[i + 1];
      if (!key) items.subarray(start, end).sort();
      else if (readKey(key, items, values, start, end)) {
        sortRange(items, values, start, end, remaining);
      } else remaining.push(start, end);
    }
    ties = remaining;
  }
  return items;
}

/** Sorts in place by each item's entry in `values`, and then by the items themselves. */
export function sortByKey(items: Uint32Array, values: Numbers): Uint32Array {
  return sortByKeys(items, (level) => level === 0 ? (item) => values[item] : undefined);
}

/** Makes each key when it is first asked for: most are never needed. */
export function lazyKeys(source: Iterator<Key>): Keys {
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
