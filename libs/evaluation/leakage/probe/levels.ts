import type { Numbers } from "@perspec/table";

/** A variable with its values numbered from 0. */
export interface Levels {
  /** For each row, the number of its value. */
  readonly cells: Uint32Array;
  readonly size: number;
}

/** The distinct values, numbered in ascending order. */
export function numberLevels(values: Float64Array): Levels {
  const distinct = Float64Array.from(new Set(values)).sort();
  const indices = new Map<number, number>();
  for (let i = 0; i < distinct.length; i++) indices.set(distinct[i], i);
  const cells = new Uint32Array(values.length);
  for (let row = 0; row < values.length; row++) cells[row] = indices.get(values[row])!;
  return { cells, size: distinct.length };
}

/** Pearson's chi-squared statistic against the label, over its degrees of freedom. Chance gives 1. */
export function association(
  { cells, size }: Levels,
  { labels, classCount }: { readonly labels: Numbers; readonly classCount: number },
  rows: Uint32Array,
): number {
  const counts = new Float64Array(size * classCount);
  const [byLevel, byClass] = [new Float64Array(size), new Float64Array(classCount)];
  for (const row of rows) {
    counts[cells[row] * classCount + labels[row]]++;
    byLevel[cells[row]]++;
    byClass[labels[row]]++;
  }
  const statistic = counts.reduce((sum, count, at) => {
    const expected = byLevel[Math.floor(at / classCount)] * byClass[at % classCount] / rows.length;
    return sum + (expected && (count - expected) ** 2 / expected);
  }, 0);
  const freedom = (byLevel.filter(Boolean).length - 1) * (byClass.filter(Boolean).length - 1);
  return freedom > 0 ? statistic / freedom : 0;
}
