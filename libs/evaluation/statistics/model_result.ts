import { classFigures, type Confusion, type Label, type RunRecord } from "@perspec/plugin";
import { pooledConfusion } from "./counts.ts";
import { spreadOf } from "./estimate.ts";
import { figureOf } from "./figures.ts";
import type { JudgedMetric, JudgeInput, ModelRuns } from "./input.ts";
import type {
  ClassResult,
  Comparison,
  Figure,
  Importance,
  ModelResult,
  RunResult,
  Summary,
} from "./result.ts";

/** One run's figures, in the order of the metrics. */
export function figuresOf(
  figures: RunRecord["metrics"],
  metrics: readonly JudgedMetric[],
): Record<string, Figure> {
  return Object.fromEntries(metrics.map(({ name }) => [name, figureOf(figures[name])]));
}

function runResultOf(run: RunRecord, metrics: readonly JudgedMetric[]): RunResult {
  const { fold, layers, lossHistory, validationLossHistory, stop, skipped } = run;
  const { trainingMetrics, tuned, threshold } = run;
  return {
    seed: run.seed ?? null,
    ...fold !== undefined && { fold },
    trainRows: run.trainRows,
    testRows: run.testRows,
    ...skipped.length > 0 && { skipped },
    ...layers && { layers },
    metrics: figuresOf(run.metrics, metrics),
    ...trainingMetrics && { trainingMetrics: figuresOf(trainingMetrics, metrics) },
    ...tuned && { tuned },
    ...threshold !== undefined && { threshold },
    ...lossHistory && { lossHistory },
    ...validationLossHistory && { validationLossHistory },
    ...stop !== undefined && { stop },
  };
}

function perClassOf(confusion: Confusion, classes: readonly Label[]): ClassResult[] {
  return classFigures(confusion).map(({ support, precision, recall, f1 }, k) => ({
    class: classes[k],
    support,
    precision: figureOf(precision),
    recall: figureOf(recall),
    f1: figureOf(f1),
  }));
}

function importanceOf(runs: readonly RunRecord[]): Importance[] {
  const losses = new Map<string, number[]>();
  for (const { column, loss } of runs.flatMap((run) => run.importance ?? [])) {
    if (!losses.has(column)) losses.set(column, []);
    losses.get(column)!.push(loss);
  }
  return Array.from(losses, ([column, values]) => ({ column, ...spreadOf(values) }))
    .sort((a, b) => (b.mean ?? 0) - (a.mean ?? 0));
}

/** Training rows say nothing certain of new ones, so their figures get no interval. */
function trainingSummaryOf(
  runs: readonly RunRecord[],
  metrics: readonly JudgedMetric[],
): Record<string, Summary> {
  return Object.fromEntries(
    metrics.map(({ name }) => [name, {
      ...spreadOf(runs.map((run) => run.trainingMetrics?.[name] ?? NaN)),
      ci95: null,
    }]),
  );
}

/** One model's part of the result. */
export function modelResultOf(
  { name, runs }: ModelRuns,
  summary: ModelResult["summary"],
  versusBaseline: Comparison,
  { metrics, classes }: JudgeInput,
): ModelResult {
  const confusion = pooledConfusion(runs.map((run) => run.confusion));
  return {
    name,
    runs: runs.map((run) => runResultOf(run, metrics)),
    summary,
    ...runs[0].trainingMetrics && { trainingSummary: trainingSummaryOf(runs, metrics) },
    versusBaseline,
    confusion,
    perClass: perClassOf(confusion, classes),
    ...runs.some((run) => run.importance) && { importance: importanceOf(runs) },
  };
}
