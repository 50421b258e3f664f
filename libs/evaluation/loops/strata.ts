import type { LoopInput } from "@perspec/plugin";
import { type Random, shuffle } from "@perspec/random";
import { rowRange, sharedArray, toShared } from "@perspec/table";

/** Groups of rows, end to end, that a split keeps in proportion. */
export interface Strata {
  readonly rows: Uint32Array;
  readonly sizes: readonly number[];
}

/** All the rows as one stratum. */
export function oneStratum({ dataRows }: LoopInput): Strata {
  return { rows: toShared(rowRange(0, dataRows)), sizes: [dataRows] };
}

/** A stratum for the rows without a label, then one for each class. */
export function classStrata({ labels, classes, dataRows }: LoopInput): Strata {
  const sizes = new Array<number>(classes.length + 1).fill(0);
  for (let row = 0; row < dataRows; row++) sizes[labels[row] + 1]++;
  let total = 0;
  const next = sizes.map((size) => (total += size) - size);
  const rows = sharedArray(Uint32Array, dataRows);
  for (let row = 0; row < dataRows; row++) rows[next[labels[row] + 1]++] = row;
  return { rows, sizes };
}

/** Each stratum's rows in a drawn order. */
export function shuffledStrata({ rows, sizes }: Strata, random: Random): Uint32Array[] {
  let end = 0;
  return sizes.map((size) => shuffle(rows.slice(end, end += size), random));
}
