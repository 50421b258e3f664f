import type { Pipeline } from "@perspec/compiler";
import { modelLookup, type RunRecord, type Scored, withPluginContext } from "@perspec/plugin";
import { featuresOf, predictRows } from "@perspec/runtime";
import type { Table } from "@perspec/table";
import { type Answers, answersOf } from "./answers.ts";
import { fitPipeline, type JobContext, labelsOf, type PoolHandle } from "./fit_pipeline.ts";
import { permutationImportance } from "./importance.ts";
import { lineageOf } from "./lineage.ts";
import { majorityOutput, measure, scoredOf } from "./score.ts";
import { splitOf } from "./workload.ts";

export interface Evaluation {
  readonly record: RunRecord;
  /** Kept for the first run only. */
  readonly answers?: Answers;
}

/** One run of one pipeline: split, fit the stages, fit the model, score. */
export function evaluateRun(
  bench: JobContext,
  pipeline: Pipeline,
  run: number,
  pool: PoolHandle,
): Evaluation {
  const { workload, registry } = bench;
  const { plan, table } = workload;
  const split = splitOf(workload, registry, run);
  const { stages, state, history, trainCounts, warnings } = fitPipeline(
    bench,
    pipeline,
    split,
    pool,
  );

  function score(rows: Table): Scored {
    const model = registry.get("model", pipeline.model.name);
    const features = featuresOf(rows, pipeline.features);
    const output = withPluginContext(
      { ...pipeline.model, kind: "model" },
      split.title,
      () => predictRows(model, state, features, plan.label.classes.length, modelLookup(registry)),
    );
    return scoredOf(plan.label, labelsOf(workload, rows), output);
  }

  function figures(scored: Scored): Record<string, number> {
    return Object.fromEntries(
      plan.metrics.map((call) => [call.name, measure(registry, call, scored, split.title)]),
    );
  }

  function importance(rows: Table, shuffles: number): RunRecord["importance"] {
    const [lead] = plan.metrics;
    const sign = registry.get("metric", lead.name).better === "lower" ? -1 : 1;
    const { columns } = lineageOf(pipeline, plan.label.column, registry);
    return permutationImportance(
      rows,
      table.names.filter((name) => columns.has(name)),
      { shuffles, seed: split.seed ?? 0 },
      (raw) => sign * measure(registry, lead, score(stages.transform(raw)), split.title),
    );
  }

  // Where the test rows are the training rows, those left out have been counted already.
  const test = plan.loop.scoresTrainingRows
    ? stages.transform(table.take(split.test))
    : stages.transformPart("test", table.take(split.test));
  const scored = score(test);
  const record: RunRecord = {
    seed: split.seed,
    fold: split.fold,
    trainRows: trainCounts.reduce((sum, count) => sum + count),
    testRows: test.rows,
    ...history,
    skipped: stages.skipped,
    trainCounts,
    confusion: scored.confusion,
    metrics: figures(scored),
    baseline: figures(scoredOf(plan.label, scored.labels, majorityOutput(trainCounts, test.rows))),
    importance: plan.importance && importance(table.take(test.rowIds), plan.importance.shuffles),
    warnings,
  };
  if (run > 0) return { record };
  return { record, answers: answersOf(test, pipeline.features, scored, workload.dataRows) };
}
