import type { Numbers } from "@perspec/table";

/** Several lists of rows as one. */
export function joinRows(lists: readonly Uint32Array[]): Uint32Array {
  if (lists.length === 1) return lists[0];
  const joined = new Uint32Array(lists.reduce((sum, list) => sum + list.length, 0));
  lists.reduce((start, list) => (joined.set(list, start), start + list.length), 0);
  return joined;
}

/** How many rows of each partition are among `kept`, which lists them in the same order. */
export function partitionSizes(partitions: readonly Uint32Array[], kept: Numbers): number[] {
  let next = 0;
  return partitions.map((rows) => {
    const start = next;
    for (let i = 0; i < rows.length; i++) if (rows[i] === kept[next]) next++;
    return next - start;
  });
}
