import type { Call } from "@perspec/compiler";
import { scoredFromRows } from "@perspec/metrics";
import {
  type Classes,
  type ModelOutput,
  predictedClasses,
  predictionsToPool,
  type Registry,
  type Scored,
  withPluginContext,
} from "@perspec/plugin";
import type { Numbers } from "@perspec/table";
import type { Predictions, RunContext, Score, ScoreRequest } from "./backend.ts";

/** Sets a model's output beside the true labels. */
export function scoredFromOutput(
  classes: Classes,
  labels: Numbers,
  { probabilities, scores = probabilities }: ModelOutput,
  threshold?: number,
): Scored {
  const predicted = predictedClasses(probabilities, classes, threshold);
  return scoredFromRows(classes, { labels, predicted, probabilities, scores });
}

/** The output of a model that knows only how common each class is. */
function majorityOutput(trainCounts: readonly number[], rows: number): ModelOutput {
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

/** Brings predictions into this process, and sets them beside the true labels. */
export async function fetchScored<F>(
  classes: Classes,
  predictions: Predictions<F>,
  threshold?: number,
): Promise<Scored> {
  const { labels, ...output } = await predictions.fetch();
  return scoredFromOutput(classes, labels, output, threshold);
}

/** Every metric's figure for these predictions, and for the baseline on the same rows. */
export async function scorePredictions<F>(
  { plan: { label }, registry }: RunContext<F>,
  predictions: Predictions<F>,
  request: ScoreRequest,
  run: string,
): Promise<Score> {
  if (predictions.score) return await predictions.score(request);
  const { metrics, threshold, trainCounts } = request;
  const measureAll = (scored: Scored): Record<string, number> =>
    Object.fromEntries(metrics.map((call) => [call.key, measure(registry, call, scored, run)]));
  const scored = await fetchScored(label, predictions, threshold);
  const { labels, confusion, probabilities } = scored;
  return {
    scored,
    confusion,
    predictions: predictionsToPool(scored),
    metrics: measureAll(scored),
    baseline: measureAll(
      scoredFromOutput(label, labels, majorityOutput(trainCounts, labels.length)),
    ),
    isCertain: probabilities.every((p) => p === 0 || p === 1),
  };
}
