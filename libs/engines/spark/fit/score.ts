import { measure, scoredOf } from "@perspec/loop";
import { type Curves, curvesOf, REPORT_THRESHOLDS, scoredOfConfusion } from "@perspec/metrics";
import { type Confusion, predictionsToPool, type RunRecord, type Scored } from "@perspec/plugin";
import type { Frame } from "../frame.ts";
import type { Workload } from "./workload.ts";

/** The predictions of a part with more rows than this are summed up on the cluster. */
const MAX_FETCHED_ROWS = 1000;
/** `tune` and `threshold` see a sample of a part with more probabilities than this. */
const MAX_INNER_PROBABILITIES = 2_000_000;

type Areas = Pick<Curves[number], "class" | "rocAuc" | "prAuc">;

/** Predictions, summed up: all that the built-in metrics need of them. */
interface Summary {
  readonly confusion: Confusion;
  readonly logLoss: number;
  readonly curves?: readonly Areas[];
}

export interface Score extends Pick<RunRecord, "confusion" | "metrics" | "predictions"> {
  readonly curves?: Curves;
  /** Whether every probability is 0 or 1. */
  readonly isCertain: boolean;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Whether a metric needs the rows ranked by their scores, which takes a sort. */
function needsRanking(metric: string): metric is "rocAuc" | "prAuc" {
  return metric === "rocAuc" || metric === "prAuc";
}

function figuresOf(
  { plan: { metrics, label }, registry }: Workload,
  summary: Summary,
): Score["metrics"] {
  const { confusion, logLoss, curves = [] } = summary;
  return Object.fromEntries(metrics.map((call) => {
    const { name, key, options: { average } } = call;
    if (name === "logLoss") return [key, logLoss];
    if (!needsRanking(name)) {
      return [key, measure(registry, call, scoredOfConfusion(label, confusion))];
    }
    const ranked = curves.filter((curve) => average !== "binary" || curve.class === label.positive);
    return [key, sum(ranked.map((curve) => curve[name])) / ranked.length];
  }));
}

/** The figures of always answering with the training rows' class shares. */
export function baselineOf(
  workload: Workload,
  trainCounts: readonly number[],
  confusion: Confusion,
): Score["metrics"] {
  const testCounts = confusion.map(sum);
  const [trainRows, testRows] = [sum(trainCounts), sum(testCounts)];
  const commonest = trainCounts.indexOf(Math.max(...trainCounts));
  const loss = (count: number): number =>
    -Math.log(Math.min(Math.max(count / trainRows, Number.EPSILON), 1 - Number.EPSILON));
  const ranked = testCounts.length === 2 ? [workload.plan.label.positive] : [...testCounts.keys()];
  return figuresOf(workload, {
    confusion: testCounts.map((count) => testCounts.map((_, k) => k === commonest ? count : 0)),
    logLoss: sum(testCounts.map((count, k) => count * loss(trainCounts[k]))) / testRows,
    curves: ranked.filter((k) => testCounts[k] > 0 && testCounts[k] < testRows)
      .map((k) => ({ class: k, rocAuc: 0.5, prAuc: testCounts[k] / testRows })),
  });
}

/** Brings predictions into this process. */
export async function fetchScored(
  { driver, plan: { label } }: Workload,
  predicted: Frame,
  threshold?: number,
): Promise<Scored> {
  const limit = Math.ceil(MAX_INNER_PROBABILITIES / label.classes.length);
  const { labels, ...output } = await driver.ask<
    Record<"labels" | "probabilities" | "scores", Float64Array>
  >(
    "predictions",
    { frame: predicted.handle, limit },
  );
  return scoredOf(label, labels, output, threshold);
}

/** Every metric's figure for these predictions. */
export async function scoreOf(
  workload: Workload,
  predicted: Frame,
  { threshold, withCurves = false }: { readonly threshold?: number; readonly withCurves?: boolean },
): Promise<Score> {
  const { driver, registry, plan: { label, metrics } } = workload;
  if (predicted.rows <= MAX_FETCHED_ROWS) {
    const scored = await fetchScored(workload, predicted, threshold);
    return {
      confusion: scored.confusion,
      metrics: Object.fromEntries(
        metrics.map((call) => [call.key, measure(registry, call, scored)]),
      ),
      predictions: predictionsToPool(scored),
      curves: withCurves ? curvesOf(scored) : undefined,
      isCertain: scored.probabilities.every((p) => p === 0 || p === 1),
    };
  }
  const ranks = withCurves || metrics.some(({ name }) => needsRanking(name));
  const summary = await driver.ask<Summary & Pick<Score, "curves" | "isCertain">>("summarize", {
    frame: predicted.handle,
    label,
    threshold,
    curves: ranks ? REPORT_THRESHOLDS : undefined,
  });
  return { ...summary, metrics: figuresOf(workload, summary) };
}
