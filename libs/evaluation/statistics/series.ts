import { scoredFromConfusion, scoredFromRows } from "@perspec/metrics";
import type { Classes, RowPredictions, RunRecord, Scored } from "@perspec/plugin";
import { classSizes, pooledConfusion, sum, testCounts } from "./counts.ts";
import { meanAndSd, type Series } from "./estimate.ts";
import type { JudgedMetric, JudgeInput } from "./input.ts";

/** The mean over runs is kept unless pooling would change some score by at least this much. */
const NEGLIGIBLE = 0.01;
const MAX_BLOCKS = 50;
/** The jackknife is too narrow unless two classes have this many rows. */
const MIN_JACKKNIFE_ROWS = 10;

/** One metric over one model's runs, and over the baseline's on the same rows. */
export interface PairedSeries {
  readonly model: Series;
  readonly baseline: Series;
}

type Predictions = Pick<RunRecord, "confusion" | "predictions">;

/**
 * The baseline's predictions, with one set of class shares for all runs. Holding out a few rows
 * makes their class rarer in that run's training rows, so shares per run would score below chance.
 */
function baselinePredictions(runs: readonly RunRecord[]): Predictions[] {
  const counts = runs[0].trainCounts.map((_, k) => sum(runs.map((run) => run.trainCounts[k])));
  const total = sum(counts);
  const shares = counts.map((count) => count / total);
  const commonest = counts.indexOf(Math.max(...counts));
  return runs.map((run) => {
    const confusion = testCounts(run).map((count) =>
      counts.map((_, k) => k === commonest ? count : 0)
    );
    const labels = run.predictions?.labels;
    if (!labels) return { confusion };
    const probabilities = labels.flatMap(() => shares);
    const predicted = labels.map(() => commonest);
    return { confusion, predictions: { labels, predicted, probabilities, scores: probabilities } };
  });
}

function scoredTogether(
  parts: readonly Predictions[],
  metric: JudgedMetric,
  classes: Classes,
): Scored {
  if (metric.pooling === "confusion") {
    return scoredFromConfusion(classes, pooledConfusion(parts.map((part) => part.confusion)));
  }
  const joined = (key: keyof RowPredictions): Float64Array =>
    Float64Array.from(parts.flatMap((part) => part.predictions![key]));
  return scoredFromRows(classes, {
    labels: joined("labels"),
    predicted: joined("predicted"),
    probabilities: joined("probabilities"),
    scores: joined("scores"),
  });
}

function pooledSeries(
  runs: readonly RunRecord[],
  metric: JudgedMetric,
  classes: Classes,
): PairedSeries {
  const measure = (parts: readonly Predictions[]): number =>
    metric.measure!(scoredTogether(parts, metric, classes));
  const hasRows = classSizes(runs[0]).filter((rows) => rows >= MIN_JACKKNIFE_ROWS).length > 1;
  const blocks = hasRows ? Math.min(runs.length, MAX_BLOCKS) : 0;
  function jackknife(parts: readonly Predictions[]): Series {
    const pooled = measure(parts);
    const values = Array.from({ length: blocks }, (_, block) => {
      const others = parts.filter((_, run) => Math.floor(run * blocks / parts.length) !== block);
      return pooled + (blocks - 1) * (pooled - measure(others));
    });
    return { pooled, values: values.every(Number.isFinite) ? values : [] };
  }
  return { model: jackknife(runs), baseline: jackknife(baselinePredictions(runs)) };
}

function someRunLacksAClass(runs: readonly RunRecord[]): boolean {
  const counts = runs.map(testCounts);
  return counts[0].some((_, k) => new Set(counts.map((one) => one[k] === 0)).size > 1);
}

/** One metric's series for each model. They are pooled for all models or for none. */
export function collectSeries(metric: JudgedMetric, input: JudgeInput): PairedSeries[] {
  const all = input.models.map(({ runs }) => runs);
  const byRun = all.map((runs) => ({
    model: { values: runs.map((run) => run.metrics[metric.name]) },
    baseline: { values: runs.map((run) => run.baseline[metric.name]) },
  }));
  const canPool = metric.pooling === "predictions"
    ? all.flat().every((run) => run.predictions)
    : metric.pooling === "confusion";
  if (!canPool || !metric.measure || !all.some(someRunLacksAClass)) return byRun;
  const pooled = all.map((runs) => pooledSeries(runs, metric, input));
  const matters = pooled.some((pair, i) =>
    (["model", "baseline"] as const).some((side) =>
      Math.abs(pair[side].pooled! - (meanAndSd(byRun[i][side].values).mean ?? Infinity)) >=
        NEGLIGIBLE
    )
  );
  return matters ? pooled : byRun;
}

/** The paired differences of two series of one metric. */
export function difference(a: Series, b: Series): Series {
  return {
    values: a.values.map((value, i) => value - b.values[i]),
    ...a.pooled !== undefined && { pooled: a.pooled - b.pooled! },
  };
}
