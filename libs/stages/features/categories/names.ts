import { memoize } from "@perspec/plugin";
import type { Category } from "./count.ts";

const namesByCount = memoize((_: readonly Category[]) => new Map<number, readonly string[]>());

/** Names for the first `count` indices. One past the categories stands for all other values. */
export function indexNames(categories: readonly Category[], count: number): readonly string[] {
  const cache = namesByCount(categories);
  if (!cache.has(count)) {
    cache.set(count, Array.from({ length: count }, (_, i) => String(categories[i] ?? "(other)")));
  }
  return cache.get(count)!;
}
