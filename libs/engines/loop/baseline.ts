import { bestConstant, scoredConstant } from "@perspec/metrics";
import type { RunRecord, Scored } from "@perspec/plugin";
import type { RunContext } from "./backend.ts";
import { measure } from "./measure.ts";

/** What is learned from the classes of the training rows alone. */
export type Baseline = Pick<RunRecord, "trainCounts" | "baselineAnswers">;

type Context = Pick<RunContext<unknown>, "plan" | "registry">;

/** Finds the best constant answer for each metric. */
export function fitBaseline(
  { plan: { label, metrics }, registry }: Context,
  trainCounts: readonly number[],
  run: string,
): Baseline {
  const answers = metrics.map((call) => {
    const { better, reads } = registry.get("metric", call.name);
    const metric = { better, reads, measure: (rows: Scored) => measure(registry, call, rows, run) };
    return [call.key, bestConstant(metric, label, trainCounts)];
  });
  return { trainCounts, baselineAnswers: Object.fromEntries(answers) };
}

/** Each metric's figure for its constant answer, on the rows that a model was scored on. */
export function scoreBaseline(
  { plan: { label, metrics }, registry }: Context,
  { trainCounts, baselineAnswers }: Baseline,
  { confusion, labels }: Scored,
  run: string,
): RunRecord["baseline"] {
  const counts = confusion.map((row) => row.reduce((sum, count) => sum + count));
  return Object.fromEntries(metrics.map((call) => {
    const scored = scoredConstant(label, baselineAnswers[call.key], trainCounts, counts, labels);
    return [call.key, measure(registry, call, scored, run)];
  }));
}
