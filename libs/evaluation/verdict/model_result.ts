import { classFigures, type Confusion, type Label, type RunRecord } from "@perspec/plugin";
import type {
  ClassResult,
  Figure,
  Importance,
  ModelResult,
  RunResult,
  Summary,
} from "../result.ts";
import { compare } from "./compare.ts";
import { estimate, spreadOf, summaryOf } from "./estimate.ts";
import { figureOf } from "./figures.ts";
import type { JudgedMetric, JudgeInput, ModelRuns } from "./input.ts";
import type { Student } from "./student.ts";

/** One run's figures, in the order of the metrics. */
export function figuresOf(
  figures: RunRecord["metrics"],
  metrics: readonly JudgedMetric[],
): Record<string, Figure> {
  return Object.fromEntries(metrics.map(({ name }) => [name, figureOf(figures[name])]));
}

/** Every metric over the runs, for the model or for its baseline. */
export function summariesOf(
  runs: readonly RunRecord[],
  of: "metrics" | "baseline",
  metrics: readonly JudgedMetric[],
  student: Student | undefined,
): Record<string, Summary> {
  return Object.fromEntries(metrics.map(({ name, range }) => {
    return [name, summaryOf(estimate(runs.map((run) => run[of][name]), runs, student), range)];
  }));
}

function runResultOf(run: RunRecord, metrics: readonly JudgedMetric[]): RunResult {
  const { fold, layers, lossHistory, validationLossHistory, stop, skipped } = run;
  return {
    seed: run.seed ?? null,
    ...fold !== undefined && { fold },
    trainRows: run.trainRows,
    testRows: run.testRows,
    ...skipped.length > 0 && { skipped },
    ...layers && { layers },
    metrics: figuresOf(run.metrics, metrics),
    ...lossHistory && { lossHistory },
    ...validationLossHistory && { validationLossHistory },
    ...stop !== undefined && { stop },
  };
}

function pooledConfusion(runs: readonly RunRecord[]): Confusion {
  return runs[0].confusion.map((row, actual) =>
    row.map((_, predicted) => runs.reduce((sum, run) => sum + run.confusion[actual][predicted], 0))
  );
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

/** One model's runs, summed up and set against the baseline. */
export function modelResultOf(
  model: ModelRuns,
  { metrics, classes }: JudgeInput,
  student: Student | undefined,
): ModelResult {
  const { name, runs } = model;
  const confusion = pooledConfusion(runs);
  return {
    name,
    runs: runs.map((run) => runResultOf(run, metrics)),
    summary: summariesOf(runs, "metrics", metrics, student),
    versusBaseline: compare(model, undefined, metrics[0], student),
    confusion,
    perClass: perClassOf(confusion, classes),
    ...runs.some((run) => run.importance) && { importance: importanceOf(runs) },
  };
}
