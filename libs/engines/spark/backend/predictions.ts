import { measure, type Predictions, type Score, type ScoreRequest } from "@perspec/loop";
import { type Curves, REPORT_THRESHOLDS, scoredFromConfusion } from "@perspec/metrics";
import type { Confusion } from "@perspec/plugin";
import type { Frame } from "../frame.ts";
import type { LabelledData } from "./labelled_data.ts";

/** The predictions of a part with more rows than this are summed up on the cluster. */
const MAX_SCORED_HERE = 1000;
/** `tune` and `threshold` see a sample of a part with more probabilities than this. */
const MAX_FETCHED_PROBABILITIES = 2_000_000;

/** Predictions, summed up: all that the built-in metrics need of them. */
interface Summary {
  readonly confusion: Confusion;
  readonly logLoss: number;
  readonly curves?: readonly Pick<Curves[number], "class" | "rocAuc" | "prAuc">[];
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Whether a metric needs the rows ranked by their scores, which takes a sort. */
function needsRanking(metric: string): metric is "rocAuc" | "prAuc" {
  return metric === "rocAuc" || metric === "prAuc";
}

function measureSummary(
  { label, registry }: LabelledData,
  { metrics }: ScoreRequest,
  { confusion, logLoss, curves = [] }: Summary,
): Score["metrics"] {
  return Object.fromEntries(metrics.map((call) => {
    const { name, key, options: { average } } = call;
    if (name === "logLoss") return [key, logLoss];
    if (!needsRanking(name)) {
      return [key, measure(registry, call, scoredFromConfusion(label, confusion))];
    }
    const ranked = curves.filter((curve) => average !== "binary" || curve.class === label.positive);
    return [key, sum(ranked.map((curve) => curve[name])) / ranked.length];
  }));
}

/** The summary of always answering with the training rows' class shares. */
function summarizeBaseline(
  positive: number,
  trainCounts: readonly number[],
  testCounts: readonly number[],
): Summary {
  const [trainRows, testRows] = [sum(trainCounts), sum(testCounts)];
  const commonest = trainCounts.indexOf(Math.max(...trainCounts));
  const loss = (count: number): number =>
    -Math.log(Math.min(Math.max(count / trainRows, Number.EPSILON), 1 - Number.EPSILON));
  const ranked = testCounts.length === 2 ? [positive] : [...testCounts.keys()];
  return {
    confusion: testCounts.map((count) => testCounts.map((_, k) => k === commonest ? count : 0)),
    logLoss: sum(testCounts.map((count, k) => count * loss(trainCounts[k]))) / testRows,
    curves: ranked.filter((k) => testCounts[k] > 0 && testCounts[k] < testRows)
      .map((k) => ({ class: k, rocAuc: 0.5, prAuc: testCounts[k] / testRows })),
  };
}

async function scoreOnCluster(
  data: LabelledData,
  frame: Frame,
  request: ScoreRequest,
): Promise<Score> {
  const { driver, label } = data;
  const { metrics, threshold, trainCounts, withCurves } = request;
  const ranks = withCurves || metrics.some(({ name }) => needsRanking(name));
  const summary = await driver.ask<Summary & Pick<Score, "curves" | "isCertain">>("summarize", {
    frame: frame.handle,
    label,
    threshold,
    curves: ranks ? REPORT_THRESHOLDS : undefined,
  });
  const baseline = summarizeBaseline(label.positive, trainCounts, summary.confusion.map(sum));
  return {
    ...summary,
    metrics: measureSummary(data, request, summary),
    baseline: measureSummary(data, request, baseline),
  };
}

/** The predictions in a frame that the driver's `predict` made. */
export function clusterPredictions(data: LabelledData, frame: Frame): Predictions<Frame> {
  const limit = Math.ceil(MAX_FETCHED_PROBABILITIES / data.label.classes.length);
  return {
    frame,
    fetch: () => data.driver.ask("predictions", { frame: frame.handle, limit }),
    score: frame.rows > MAX_SCORED_HERE
      ? (request) => scoreOnCluster(data, frame, request)
      : undefined,
  };
}
