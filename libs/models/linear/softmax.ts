import { exp, log } from "@perspec/compute/math";
import type { ModelOutput } from "@perspec/plugin";

/**
 * Probabilities from logits, which are rows × classes and become the scores: each class's log odds,
 * which still rank rows whose probabilities have rounded to 0 or 1.
 */
export function softmax(logits: Float64Array, classCount: number): ModelOutput {
  const probabilities = new Float64Array(logits.length);
  for (let start = 0, end = classCount; start < logits.length; start = end, end += classCount) {
    let top = start;
    for (let at = start + 1; at < end; at++) if (logits[at] > logits[top]) top = at;
    let second = -Number.MAX_VALUE;
    for (let at = start; at < end; at++) if (at !== top && logits[at] > second) second = logits[at];
    // The other classes are summed in units of their largest, so that the sum cannot underflow.
    let others = 0;
    for (let at = start; at < end; at++) {
      if (at !== top) others += probabilities[at] = exp(logits[at] - second);
    }
    const largest = logits[top];
    const unit = exp(second - largest);
    const total = 1 + others * unit;
    for (let at = start; at < end; at++) {
      if (at === top) continue;
      logits[at] -= largest + log(1 + (others - probabilities[at]) * unit);
      probabilities[at] *= unit / total;
    }
    logits[top] = largest - second - log(others);
    probabilities[top] = 1 / total;
  }
  return { probabilities, scores: logits };
}
