import type { Pipeline } from "@perspec/compiler";
import type { Note, Notice } from "@perspec/diagnostics";
import {
  joinRows,
  majorityOutput,
  measureAll,
  orientedScore,
  type RunTimings,
  scoredOf,
  stopwatch,
  type TestPredictions,
  testPredictionsOf,
} from "@perspec/loop";
import {
  type Description,
  modelLookup,
  predictionsToPool,
  type RunRecord,
  withPluginContext,
} from "@perspec/plugin";
import { entryName, type Table } from "@perspec/table";
import { lineageOf } from "../model/lineage.ts";
import { fitTuned, type TunedPipeline } from "../tuning/fit_tuned.ts";
import { splitOf } from "../workload.ts";
import type { JobContext, PoolHandle } from "./fit_pipeline.ts";
import { type FittedState, fittedStateOf } from "./fitted_state.ts";
import { permutationImportance } from "./importance.ts";
import { about, notesAmong, warningsOf } from "./run_notices.ts";

/** What is kept of the first run only. */
export interface RunDetails {
  readonly predictions: TestPredictions;
  readonly descriptions?: readonly Description[];
  /** From the stages, on the training and the test rows. */
  readonly notes: readonly Note[];
  /** All that the stages reported on the test rows. */
  readonly testNotices: readonly Notice[];
  /** Present if the workload keeps models. */
  readonly fitted?: FittedState;
}

export interface Evaluation {
  readonly record: RunRecord;
  readonly timings: RunTimings;
  readonly details?: RunDetails;
}

function importanceOf(
  { workload: { plan, table }, registry }: JobContext,
  { pipeline, stages, score, threshold }: TunedPipeline,
  test: Table,
  { seed = 0, title }: { readonly seed?: number; readonly title: string },
): RunRecord["importance"] {
  if (!plan.importance) return undefined;
  const { columns } = lineageOf(pipeline, plan.label.column, registry);
  return permutationImportance(
    table.take(test.rowIds),
    table.names.filter((name) => columns.has(name)),
    { shuffles: plan.importance.shuffles, seed },
    (rows) =>
      orientedScore(registry, plan.metrics[0], score(stages.transform(rows), threshold), title),
  );
}

function describe(
  { workload: { plan: { label: { classes, positive } } }, registry }: JobContext,
  { pipeline: { model, features }, state, training }: TunedPipeline,
): RunDetails["descriptions"] {
  const vectors = training.table.column(features, "vector");
  const featureName = (index: number): string => entryName(vectors, index);
  const context = { ...modelLookup(registry), classes, positive, featureName };
  return withPluginContext(
    { ...model, kind: "model" },
    undefined,
    () => registry.get("model", model.name).describe?.(state, context),
  );
}

/** One run of one pipeline: split, tune, fit the stages, fit the model, score. */
export async function evaluateRun(
  context: JobContext,
  pipeline: Pipeline,
  run: number,
  pool: PoolHandle,
): Promise<Evaluation> {
  const { workload, workload: { plan }, registry } = context;
  const split = splitOf(workload, registry, run);
  const lap = stopwatch();
  const fitted = await fitTuned(context, pipeline, split, pool);
  const fit = lap();

  const { stages, training, validation, trainCounts, tuned, threshold } = fitted;
  const test = stages.transformPart("test", split.test);
  const scored = fitted.score(test.table, threshold);
  const figures = measureAll.bind(undefined, registry, plan.metrics);
  // As new rows would be scored: not resampled, and not encoded out of fold.
  const trainingRows = plan.scoreTraining
    ? stages.transformPart("test", joinRows(split.train))
    : undefined;
  // Where the test rows are the training rows, those left out have been counted already.
  const parts = [
    training,
    ...validation ? [validation] : [],
    ...plan.loop.scoresTrainingRows ? [] : [test],
  ];
  const record: RunRecord = {
    seed: split.seed,
    fold: split.fold,
    groups: split.groups,
    trainRows: trainCounts.reduce((sum, count) => sum + count),
    testRows: test.table.rows,
    ...fitted.history,
    skipped: stages.skipped(...parts),
    trainCounts,
    tuned,
    threshold,
    confusion: scored.confusion,
    predictions: predictionsToPool(scored),
    metrics: figures(scored, split.title),
    trainingMetrics: trainingRows &&
      figures(fitted.score(trainingRows.table, threshold), split.title),
    baseline: figures(
      scoredOf(plan.label, scored.labels, majorityOutput(trainCounts, test.table.rows)),
      split.title,
    ),
    importance: importanceOf(context, fitted, test.table, split),
    warnings: warningsOf(fitted, scored),
  };
  const timings = { fit, score: lap() };
  if (run > 0) return { record, timings };
  const details = {
    predictions: testPredictionsOf(
      test.table,
      fitted.pipeline.features,
      scored,
      workload.sourceRows,
    ),
    descriptions: describe(context, fitted),
    notes: [
      ...about("the first run's training rows", notesAmong(training.notices)),
      ...about("the first run's test rows", notesAmong(test.notices)),
    ],
    testNotices: test.notices,
    fitted: workload.keepsModels ? fittedStateOf(fitted) : undefined,
  };
  return { record, timings, details };
}
