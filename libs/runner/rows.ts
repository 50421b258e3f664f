import type { Numbers } from "@perspec/table";

/** Several lists of rows as one. */
export function joinRows(lists: readonly Uint32Array[]): Uint32Array {
  if (lists.length === 1) return lists[0];
  const joined = new Uint32Array(lists.reduce((sum, list) => sum + list.length, 0));
  lists.reduce((start, list) => (joined.set(list, start), start + list.length), 0);
  return joined;
}

/** Where the rows that a stage kept stood before it. Throws unless they kept their order. */
export function survivors(before: Numbers, after: Numbers): Uint32Array {
  const positions = new Uint32Array(after.length);
  for (let kept = 0, at = 0; kept < after.length; kept++, at++) {
    while (at < before.length && before[at] !== after[kept]) at++;
    if (at === before.length) {
      throw new TypeError(
        "transform reordered or renumbered the rows; build its result with table.with and table.take",
      );
    }
    positions[kept] = at;
  }
  return positions;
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
