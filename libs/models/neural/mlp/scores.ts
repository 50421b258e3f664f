import { exp, log } from "@perspec/compute/math";
import { rowLoops } from "@perspec/table";

/** Nearer than this to 0 or 1, a probability is replaced by its log odds, which are beyond ±20. */
const TAIL = 1e-9;
/** The softmax clamps probabilities a little below this, so such rows are ranked by their logits. */
const FLOOR = 1e-250;

function logSumExp(values: readonly number[]): number {
  const highest = values.reduce((a, b) => Math.max(a, b));
  return highest + log(values.reduce((sum, value) => sum + exp(value - highest), 0));
}

/** For each class, the log of the members' summed probabilities. */
function logProbabilities(logits: readonly number[][]): number[] {
  const totals = logits.map(logSumExp);
  return logits[0].map((_, k) => logSumExp(logits.map((own, member) => own[k] - totals[member])));
}

function logOdds(logs: readonly number[], k: number, isCertain: boolean): number {
  return logs[k] - logSumExp(isCertain ? logs.filter((_, other) => other !== k) : logs);
}

/** Replaces those of one row's probabilities that lie in the tails. */
function replaceTails(row: Float64Array, logits: () => number[][]): void {
  const certain = row.findIndex((p) => p > 1 - TAIL);
  const rest = row.reduce((sum, p, k) => k === certain ? sum : sum + p, 0);
  const logs = row.some((p) => p < FLOOR) ? logProbabilities(logits()) : [];
  row.forEach((p, k) => {
    if (k === certain) row[k] = rest >= FLOOR ? -log(rest) : logOdds(logs, k, true);
    else if (p < TAIL) row[k] = p >= FLOOR ? log(p) : logOdds(logs, k, false);
  });
}

function nextTail(probabilities: Float64Array, at: number): number {
  while (at < probabilities.length && probabilities[at] >= TAIL) at++;
  return at;
}

/**
 * What to rank rows by: the probabilities, with log odds in their tails, where they round to 0 or 1
 * and would tie. Rows that the probabilities tell apart keep their order.
 */
export function rankingScores(
  probabilities: Float64Array,
  classCount: number,
  rowLogits: (row: number) => number[][],
): Float64Array {
  const scores = probabilities.slice();
  for (let at = rowLoops.firstOutside(scores, TAIL, Infinity); at >= 0 && at < scores.length;) {
    const row = Math.floor(at / classCount);
    replaceTails(scores.subarray(row * classCount, (row + 1) * classCount), () => rowLogits(row));
    at = nextTail(scores, (row + 1) * classCount);
  }
  return scores;
}
