import type { OneHotPart, VectorColumn } from "@perspec/table";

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

/** Renumbers keys below `range` from 0 up, in place, and returns how many differ. */
function compact(keys: Int32Array, range: number): number {
  const numbers = new Int32Array(range);
  let count = 0;
  for (let i = 0; i < keys.length; i++) keys[i] = (numbers[keys[i]] ||= ++count) - 1;
  return count;
}

/** Numbers each row's combination of slots; undefined if there are too many. */
function combinations(
  parts: readonly OneHotPart[],
  rows: Uint32Array,
): { keys: Int32Array; count: number } | undefined {
  const keys = new Int32Array(rows.length);
  let range = 1;
  for (const { width, slots } of parts) {
    if (range * (width + 1) > 4 * rows.length) range = compact(keys, range);
    range *= width + 1;
    if (range > MAX_KEYS) return undefined;
    for (let i = 0; i < rows.length; i++) keys[i] = keys[i] * (width + 1) + slots[rows[i]] + 1;
  }
  return { keys, count: compact(keys, range) };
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
  const sizes = new Uint32Array(count);
  for (let i = 0; i < keys.length; i++) sizes[keys[i]]++;
  const bySize = Array.from({ length: LONG_GROUP + 1 }, (): number[] => []);
  for (let key = 0; key < count; key++) bySize[Math.min(sizes[key], LONG_GROUP)].push(key);

  const grouped = { rows: new Uint32Array(rows.length), ends: new Uint32Array(count) };
  const positions = new Uint32Array(count);
  let group = 0;
  let end = 0;
  for (const sameSize of bySize) {
    for (const key of sameSize) {
      positions[key] = end;
      grouped.ends[group++] = end += sizes[key];
    }
  }
  for (let i = 0; i < keys.length; i++) grouped.rows[positions[keys[i]]++] = rows[i];
  return grouped;
}
