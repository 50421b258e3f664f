import type { Call } from "@perspec/compiler";
import {
  type Classes,
  type ModelOutput,
  mostProbable,
  type Registry,
  type Scored,
  withPluginContext,
} from "@perspec/plugin";
import type { Numbers } from "@perspec/table";

/** Sets a model's output beside the true labels. */
export function scoredOf(
  { classes, positive }: Classes,
  labels: Numbers,
  { probabilities, scores = probabilities }: ModelOutput,
): Scored {
  const predicted = mostProbable(probabilities, classes.length);
  const confusion = classes.map(() => classes.map(() => 0));
  for (let row = 0; row < labels.length; row++) confusion[labels[row]][predicted[row]]++;
  return { classes, positive, labels, predicted, probabilities, scores, confusion };
}

/** The answers of a model that knows only how common each class is. */
export function majorityOutput(trainCounts: readonly number[], rows: number): ModelOutput {
  const total = trainCounts.reduce((sum, count) => sum + count);
  const shares = trainCounts.map((count) => count / total);
  const probabilities = new Float64Array(rows * shares.length);
  for (let i = 0; i < probabilities.length; i++) probabilities[i] = shares[i % shares.length];
  return { probabilities };
}

/** One metric's figure. */
export function measure(registry: Registry, call: Call, scored: Scored, run: string): number {
  return withPluginContext({ ...call, kind: "metric" }, run, () => {
    const figure = registry.get("metric", call.name).score(scored, call.options);
    if (typeof figure === "number") return figure;
    throw new TypeError(`score must return a number, but gave a ${typeof figure}`);
  });
}
