import { type OneHotPart, rowRange, type VectorColumn } from "@perspec/table";

/** Rows in an order that puts those with the same categories side by side. */
export interface Grouped {
  readonly rows: Uint32Array;
  /** Where each group ends. */
  readonly ends: Uint32Array;
}

/** The most combinations that are worth telling apart. */
const MAX_KEYS = 2 ** 22;
/** Groups are sorted by size up to here, so that the branches of the kernel's loops are predictable. */
const LONG_GROUP = 32;

// Each loop over the rows is a function of its own, which the engine compiles once and quickly.

/** Renumbers keys below `range` from 0 up, in place, and returns how many differ. */
function compact(keys: Int32Array, range: number): number {
  const numbers = new Int32Array(range);
  let count = 0;
  for (let i = 0; i < keys.length; i++) keys[i] = (numbers[keys[i]] ||= ++count) - 1;
  return count;
}

function appendSlots(keys: Int32Array, { width, slots }: OneHotPart, rows: Uint32Array): void {
  for (let i = 0; i < rows.length; i++) keys[i] = keys[i] * (width + 1) + slots[rows[i]] + 1;
}

/** Numbers each row's combination of slots; undefined if there are too many. */
function combinations(
  parts: readonly OneHotPart[],
  rows: Uint32Array,
): { keys: Int32Array; count: number } | undefined {
  const keys = new Int32Array(rows.length);
  let range = 1;
  for (const part of parts) {
    if (range * (part.width + 1) > 4 * rows.length) range = compact(keys, range);
    range *= part.width + 1;
    if (range > MAX_KEYS) return undefined;
    appendSlots(keys, part, rows);
  }
  return { keys, count: compact(keys, range) };
}

function histogram(keys: Int32Array, range: number): Int32Array {
  const counts = new Int32Array(range);
  for (let i = 0; i < keys.length; i++) counts[keys[i]]++;
  return counts;
}

/** For each key, the summed sizes of those before it in `order`. */
function startsOf(sizes: Int32Array, order: Uint32Array): Int32Array {
  const starts = new Int32Array(sizes.length);
  for (let i = 1; i < order.length; i++) {
    starts[order[i]] = starts[order[i - 1]] + sizes[order[i - 1]];
  }
  return starts;
}

/** A stable counting sort of `items` by their keys. It moves each start to its key's end. */
function sortByKey(items: Uint32Array, keys: Int32Array, starts: Int32Array): Uint32Array {
  const sorted = new Uint32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[starts[keys[i]]++] = items[i];
  return sorted;
}

/** Groups rows by their one-hot parts; undefined where they have too little in common. */
export function groupRows(
  { features, rows, sparseEntries }: {
    features: VectorColumn;
    rows: Uint32Array;
    sparseEntries: number;
  },
): Grouped | undefined {
  const parts = features.parts.filter((part) => part.kind === "oneHot");
  const found = sparseEntries === 0 ? combinations(parts, rows) : undefined;
  if (!found) return undefined;
  const { keys, count } = found;
  const sizes = histogram(keys, count);
  const ranks = sizes.map((size) => Math.min(size, LONG_GROUP));
  const rankStarts = startsOf(histogram(ranks, LONG_GROUP + 1), rowRange(0, LONG_GROUP + 1));
  const keysBySize = sortByKey(rowRange(0, count), ranks, rankStarts);
  const offsets = startsOf(sizes, keysBySize);
  return { rows: sortByKey(rows, keys, offsets), ends: keysBySize.map((key) => offsets[key]) };
}
