import { rowRange } from "@perspec/table";

/** More rows than a plugin is likely to handle in one block, and no multiple of a block's size. */
const LARGE_BATCH = 1031;

/** Some of a case's rows, by position, and how to name them in a message. */
export interface Batch {
  readonly rows: Uint32Array;
  readonly description: string;
}

/** Ways in which a host may group the rows for a plugin that declares `rowIndependent`. */
export function batches(count: number): Batch[] {
  const all = rowRange(0, count);
  return [
    ...Array.from(all, (row) => ({
      rows: Uint32Array.of(row),
      description: `with row ${row} alone`,
    })),
    { rows: all.toReversed(), description: "with the rows reversed" },
    {
      rows: Uint32Array.from({ length: Math.max(LARGE_BATCH, 2 * count) }, (_, i) => i % count),
      description: "with the rows repeated",
    },
  ];
}
