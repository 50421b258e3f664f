/** Among this many items, all pairs are tried, and among this many, all triples. */
const MAX_FOR_PAIRS = 160;
const MAX_FOR_TRIPLES = 40;

/** Visits pairs and then triples. Where the items are too many, those of the highest rank are taken. */
export function forEachSubset<T>(
  all: readonly T[],
  rank: (item: T) => number,
  visit: (subset: readonly T[]) => void,
): void {
  const items = all.length <= MAX_FOR_TRIPLES ? all : all
    .map((item) => ({ item, rank: rank(item) || 0 })).sort((a, b) => b.rank - a.rank)
    .slice(0, MAX_FOR_PAIRS).map(({ item }) => item);
  for (let j = 1; j < items.length; j++) {
    for (let i = 0; i < j; i++) visit([items[i], items[j]]);
  }
  for (let k = 2; k < Math.min(items.length, MAX_FOR_TRIPLES); k++) {
    for (let j = 1; j < k; j++) {
      for (let i = 0; i < j; i++) visit([items[i], items[j], items[k]]);
    }
  }
}
