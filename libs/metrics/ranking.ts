import type { Scored } from "@perspec/plugin";

/** One class against the rest, as the threshold falls through each distinct score. */
export interface Ranking {
  readonly class: number;
  readonly positives: number;
  readonly negatives: number;
  /** How many of the class's rows are at or above each threshold; the first is above all rows. */
  readonly hits: Uint32Array;
  /** The same for the other rows. */
  readonly falseAlarms: Uint32Array;
}

/** The class's scores for its own rows and for the others, each in ascending order. */
function sortedScores({ labels, scores, classes }: Scored, k: number): Float64Array[] {
  const both = new Float64Array(labels.length);
  let front = 0;
  let back = both.length;
  for (let row = 0; row < labels.length; row++) {
    both[labels[row] === k ? front++ : --back] = scores[row * classes.length + k];
  }
  return [both.subarray(0, front).sort(), both.subarray(front).sort()];
}

/** Undefined unless there are rows on both sides, all with a score. */
function rankingOf(scored: Scored, k: number): Ranking | undefined {
  const [own, others] = sortedScores(scored, k);
  if ([own, others].some((side) => Number.isNaN(side.at(-1) ?? NaN))) return undefined;
  const hits = new Uint32Array(scored.labels.length + 1);
  const falseAlarms = new Uint32Array(hits.length);
  let steps = 1;
  for (let i = own.length, j = others.length; i > 0 || j > 0; steps++) {
    const threshold = Math.max(i > 0 ? own[i - 1] : -Infinity, j > 0 ? others[j - 1] : -Infinity);
    while (i > 0 && own[i - 1] === threshold) i--;
    while (j > 0 && others[j - 1] === threshold) j--;
    hits[steps] = own.length - i;
    falseAlarms[steps] = others.length - j;
  }
  return {
    class: k,
    positives: own.length,
    negatives: others.length,
    hits: hits.subarray(0, steps),
    falseAlarms: falseAlarms.subarray(0, steps),
  };
}

/**
 * Reads the ranking of the positive class of two, or of each of many. A class that has none of
 * the rows, or all of them, has no ranking.
 */
export function mapRankings<T>(scored: Scored, read: (ranking: Ranking) => T): T[] {
  const ranked = scored.classes.length === 2 ? [scored.positive] : [...scored.classes.keys()];
  return ranked.flatMap((k) => {
    const ranking = rankingOf(scored, k);
    return ranking ? [read(ranking)] : [];
  });
}

/** By trapezoids, so a tie between a positive and a negative row counts a half. */
export function areaUnderRoc({ hits, falseAlarms, positives, negatives }: Ranking): number {
  let area = 0;
  for (let i = 1; i < hits.length; i++) {
    area += (falseAlarms[i] - falseAlarms[i - 1]) * (hits[i] + hits[i - 1]) / 2;
  }
  return area / (positives * negatives);
}

/** By steps: trapezoids would flatter a model with few distinct scores. */
export function averagePrecision({ hits, falseAlarms, positives }: Ranking): number {
  let area = 0;
  for (let i = 1; i < hits.length; i++) {
    area += (hits[i] - hits[i - 1]) * hits[i] / (hits[i] + falseAlarms[i]);
  }
  return area / positives;
}
