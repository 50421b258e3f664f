import type { Call, PlannedMetric } from "@perspec/compiler";
import { scoredOfRows } from "@perspec/metrics";
import {
  type Classes,
  type ModelOutput,
  predictedClasses,
  type Registry,
  type Scored,
  withPluginContext,
} from "@perspec/plugin";
import type { Numbers } from "@perspec/table";

/** Sets a model's output beside the true labels. */
export function scoredOf(
  classes: Classes,
  labels: Numbers,
  { probabilities, scores = probabilities }: ModelOutput,
  threshold?: number,
): Scored {
  const predicted = predictedClasses(probabilities, classes, threshold);
  return scoredOfRows(classes, { labels, predicted, probabilities, scores });
}

/** The output of a model that knows only how common each class is. */
export function majorityOutput(trainCounts: readonly number[], rows: number): ModelOutput {
  const total = trainCounts.reduce((sum, count) => sum + count);
  const shares = trainCounts.map((count) => count / total);
  const probabilities = new Float64Array(rows * shares.length);
  if (rows > 0) probabilities.set(shares);
  for (let filled = shares.length; filled < probabilities.length; filled *= 2) {
    probabilities.copyWithin(filled, 0, filled);
  }
  return { probabilities };
}

/** One metric's figure. */
export function measure(registry: Registry, call: Call, scored: Scored, run?: string): number {
  return withPluginContext({ ...call, kind: "metric" }, run, () => {
    const figure = registry.get("metric", call.name).score(scored, call.options);
    if (typeof figure === "number") return figure;
    throw new TypeError(`score must return a number, but gave a ${typeof figure}`);
  });
}

/** One metric's figure, with its sign turned so that more is better. */
export function orientedScore(
  registry: Registry,
  call: Call,
  scored: Scored,
  run?: string,
): number {
  const sign = registry.get("metric", call.name).better === "lower" ? -1 : 1;
  return sign * measure(registry, call, scored, run);
}

/** Every metric's figure, by its key. */
export function measureAll(
  registry: Registry,
  metrics: readonly PlannedMetric[],
  scored: Scored,
  run: string,
): Record<string, number> {
  return Object.fromEntries(
    metrics.map((call) => [call.key, measure(registry, call, scored, run)]),
  );
}
