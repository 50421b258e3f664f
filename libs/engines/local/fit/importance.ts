import type { RunRecord } from "@perspec/plugin";
import { seededRandom, shuffle } from "@perspec/random";
import { rowRange, type Table, takeColumn } from "@perspec/table";

/**
 * Permutation importance: how much `orientedScore`, for which more is better, falls when one column's
 * values are shuffled.
 */
export function permutationImportance(
  rows: Table,
  columns: readonly string[],
  { shuffles, seed }: { readonly shuffles: number; readonly seed: number },
  orientedScore: (rows: Table) => number,
): RunRecord["importance"] {
  const unshuffled = orientedScore(rows);
  return columns.map((column) => {
    const random = seededRandom(seed, `importance of ${column}`);
    let loss = 0;
    for (let i = 0; i < shuffles; i++) {
      const shuffled = takeColumn(rows.column(column), shuffle(rowRange(0, rows.rows), random));
      loss += unshuffled - orientedScore(rows.with(column, shuffled));
    }
    return { column, loss: loss / shuffles };
  });
}
