import type { VectorColumn } from "@perspec/table";
import { withArena } from "../../wasm/arena.ts";
import { packingKernel, typedCopy } from "./kernel.ts";

/** Rows in an order that puts those with the same categories side by side. */
export interface GroupedRows {
  readonly rows: Uint32Array;
  /** Where each group ends. */
  readonly ends: Uint32Array;
}

/** The most combinations that are worth telling apart. */
const MAX_KEYS = 2 ** 22;

/** Groups rows by their one-hot parts; undefined where they have too little in common. */
export function groupRows(
  { features: { parts }, rows: given, sparseEntries }: {
    features: VectorColumn;
    rows: Uint32Array;
    sparseEntries: number;
  },
): GroupedRows | undefined {
  if (sparseEntries > 0) return undefined;
  const count = given.length;
  return withArena(0, (arena) => {
    const packing = packingKernel(arena);
    const rows = arena.words(given);
    const keys = arena.allocate(4 * count);
    const compact = (range: number): number =>
      arena.scoped(() => packing.compactKeys(keys, count, arena.allocate(4 * range)));
    let range = 1;
    for (const { slots, width } of parts.filter((part) => part.kind === "oneHot")) {
      if (range * (width + 1) > 4 * count) range = compact(range);
      range *= width + 1;
      if (range > MAX_KEYS) return undefined;
      arena.scoped(() =>
        packing.appendToKeys(...typedCopy(arena, slots), width, rows, count, keys)
      );
    }
    const groups = compact(range);
    const [sorted, ends] = [count, groups].map((length) => arena.array(Uint32Array, length));
    const scratch = arena.allocate(4 * (2 * groups + 64));
    packing.sortIntoGroups(rows, keys, count, groups, scratch, sorted.byteOffset, ends.byteOffset);
    return { rows: sorted.slice(), ends: ends.slice() };
  });
}
