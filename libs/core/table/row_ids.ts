import { gather, type Numbers } from "./arrays.ts";

/** Row ids that were made here. Unlike a caller's own array, they never change. */
const taken = new WeakSet<Numbers>();
const ranges = new WeakMap<Uint32Array, boolean>();

/** Whether these are 0, 1, 2 and so on. */
function isRange(rowIds: Uint32Array): boolean {
  if (!ranges.has(rowIds)) ranges.set(rowIds, rowIds.every((id, row) => id === row));
  return ranges.get(rowIds)!;
}

/**
 * The ids at these positions. After each stage, a run takes its rows from all rows by their ids,
 * which needs no copy.
 */
export function takeRowIds(rowIds: Uint32Array, rows: Numbers): Uint32Array {
  if (taken.has(rows) && isRange(rowIds)) return rows as Uint32Array;
  const ids = gather(rowIds, rows);
  taken.add(ids);
  return ids;
}
