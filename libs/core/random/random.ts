// The package's entry would load six more generators, and node:crypto.
// @ts-types="./alea.d.ts"
import alea from "seedrandom/lib/alea.js";

/** Draws numbers from 0 up to, but without, 1. */
export type Random = () => number;

/**
 * The generator for all randomness that Spark does not dictate. Each purpose gets its own stream.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { seededRandom } from "perspec";
 *
 * assert.equal(seededRandom(7, "noise")(), seededRandom(7, "noise")());
 * assert.notEqual(seededRandom(7, "noise")(), seededRandom(7, "sampling")());
 * ```
 */
export function seededRandom(seed: number, purpose: string): Random {
  return alea(`${purpose} ${seed}`);
}

/** Shuffles in place (Fisher and Yates) and returns the same array. */
export function shuffle<T extends { length: number; [index: number]: unknown }>(
  items: T,
  random: Random,
): T {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    const item = items[i];
    items[i] = items[j];
    items[j] = item;
  }
  return items;
}
