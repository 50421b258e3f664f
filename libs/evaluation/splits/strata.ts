import { type Random, shuffle } from "@perspec/random";
import { type Numbers, rowRange, sharedArray, toShared } from "@perspec/table";

/** Sets of rows or of groups that a split keeps in proportion. `items` has one after another. */
export interface Strata {
  readonly items: Uint32Array;
  readonly sizes: readonly number[];
}

/** All the items as one stratum. */
export function oneStratum(count: number): Strata {
  return { items: toShared(rowRange(0, count)), sizes: [count] };
}

/** A stratum for the items without a label, then one for each class. */
export function classStrata(labels: Numbers, classCount: number): Strata {
  const sizes = new Array<number>(classCount + 1).fill(0);
  for (let item = 0; item < labels.length; item++) sizes[labels[item] + 1]++;
  let total = 0;
  const next = sizes.map((size) => (total += size) - size);
  const items = sharedArray(Uint32Array, labels.length);
  for (let item = 0; item < labels.length; item++) items[next[labels[item] + 1]++] = item;
  return { items, sizes };
}

/** Each stratum's items in a random order. */
export function shuffledStrata({ items, sizes }: Strata, random: Random): Uint32Array[] {
  let end = 0;
  return sizes.map((size) => shuffle(items.slice(end, end += size), random));
}
