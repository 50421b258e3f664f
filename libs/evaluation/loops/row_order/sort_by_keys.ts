/** A number to order items by; never NaN. */
export type Key = (item: number) => number;

/** The key that breaks the ties of the `level` keys before it; undefined after the last. */
export type Keys = (level: number) => Key | undefined;

/** Moves the items whose keys are below the pivot to the front, and returns where they end. */
function moveBelow(
  items: Uint32Array,
  values: Float64Array,
  start: number,
  end: number,
  pivot: number,
  orEqual: boolean,
): number {
  let below = start;
  // Swapping every item is faster than a branch that is taken at random.
  for (let i = start; i < end; i++) {
    const item = items[i];
    const value = values[i];
    items[i] = items[below];
    values[i] = values[below];
    items[below] = item;
    values[below] = value;
    below += Number(value < pivot) | (Number(orEqual) & Number(value === pivot));
  }
  return below;
}

/** Writes the items' keys beside them, and tells whether any two differ. */
function load(
  items: Uint32Array,
  values: Float64Array,
  start: number,
  end: number,
  key: Key,
): boolean {
  const first = values[start] = key(items[start]);
  let differ = false;
  for (let i = start + 1; i < end; i++) if ((values[i] = key(items[i])) !== first) differ = true;
  return differ;
}

/**
 * Sorts in place by one key after another, and last by the items themselves.
 *
 * This is Bentley and Sedgewick's multikey quicksort. It reads a key only for items that are still
 * tied, and reads it once, so duplicates cost no more than a pass for each key.
 */
export function sortByKeys(items: Uint32Array, keys: Keys): Uint32Array {
  const values = new Float64Array(items.length);
  // Ranges to be sorted, as start, end and the level of the key that `values` holds for them.
  const pending: number[] = [];

  function breakTie(start: number, end: number, level: number): void {
    for (let key; (key = keys(level)); level++) {
      if (load(items, values, start, end, key)) return void pending.push(start, end, level);
    }
    items.subarray(start, end).sort();
  }

  function partition(start: number, end: number, level: number): void {
    // The pivot cannot change the outcome; drawing it keeps any order of rows from being slow.
    const pivot = values[start + Math.floor(Math.random() * (end - start))];
    const below = moveBelow(items, values, start, end, pivot, false);
    const above = moveBelow(items, values, below, end, pivot, true);
    if (below - start > 1) pending.push(start, below, level);
    if (end - above > 1) pending.push(above, end, level);
    if (above - below > 1) breakTie(below, above, level + 1);
  }

  if (items.length > 1) breakTie(0, items.length, 0);
  while (pending.length > 0) {
    const level = pending.pop()!;
    const end = pending.pop()!;
    partition(pending.pop()!, end, level);
  }
  return items;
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
