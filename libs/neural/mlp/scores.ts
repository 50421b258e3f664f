import { exp, log } from "@perspec/runtime/math";

/** Nearer than this to 0 or 1, a probability is replaced by its log odds, which are beyond ±20. */
const TAIL = 1e-9;
/** The softmax stops falling a little below this, so only the logits can tell such rows apart. */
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

/**
 * What to rank rows by: the probabilities, with log odds in their tails, where they round to 0 or 1
 * and would tie. Rows that the probabilities tell apart keep their order.
 */
export function rankingScores(
  probabilities: Float64Array,
  classCount: number,
  logitsOf: (row: number) => number[][],
): Float64Array {
  const scores = probabilities.slice();
  for (let start = 0; start < scores.length; start += classCount) {
    const end = start + classCount;
    let [lowest, certain, rest] = [1, -1, 0];
    for (let at = start; at < end; at++) {
      lowest = Math.min(lowest, scores[at]);
      if (scores[at] > 1 - TAIL) certain = at;
      else rest += scores[at];
    }
    if (lowest >= TAIL) continue;
    const logs = lowest < FLOOR ? logProbabilities(logitsOf(start / classCount)) : undefined;
    for (let at = start; at < end; at++) {
      const p = scores[at];
      if (at !== certain && p >= TAIL) continue;
      if (p >= FLOOR && at !== certain) scores[at] = log(p);
      else if (rest >= FLOOR && at === certain) scores[at] = -log(rest);
      else scores[at] = logOdds(logs!, at - start, at === certain);
    }
  }
  return scores;
}
