import type { Pipeline } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import {
  type PipelineTrial,
  type RunTimings,
  type Sample,
  stopwatch,
  thresholdWithoutEffect,
} from "@perspec/loop";
import type { RunRecord } from "@perspec/plugin";
import { type UnseenCategories, unseenCategories } from "@perspec/runtime/notices";
import type { OpenData } from "../data/open_data.ts";
import { type Frame, slotOf } from "../frame.ts";
import { fitTuned, type TunedPipeline } from "./fit_tuned.ts";
import type { FittedStages } from "./fitted_stages.ts";
import { describe, type ModelMaker } from "./saved_model.ts";
import { baselineOf, scoreOf } from "./score.ts";
import type { FrameSplit } from "./splits.ts";

/** Fewer rows than this may all be certain by chance. */
const MIN_ROWS = 10;

export interface Evaluation {
  readonly record: RunRecord;
  readonly timings: RunTimings;
  /** For the next pipeline of the same run to start from. */
  readonly stages?: FittedStages;
  /** Of the first run only. */
  readonly details?: Omit<PipelineTrial, "runs"> & { readonly warnings: readonly Warning[] };
}

async function samplesOf(
  { workload: { driver, plan }, firstTestRow }: OpenData,
  fitted: TunedPipeline,
  predicted: Frame,
): Promise<Sample[]> {
  const { threshold, stages, pipeline } = fitted;
  const request = { frame: predicted.handle, positive: plan.label.positive, threshold };
  const { width } = slotOf(stages.training.frame, pipeline.features);
  const first = plan.loop.testData ? firstTestRow : 0;
  return (await driver.ask<Sample[]>("samples", request)).map((sample) => ({
    ...sample,
    row: sample.row - first,
    width,
  }));
}

/** One run of one pipeline. `makeModel` is given for the first run, of which more is kept. */
export async function evaluateRun(
  data: OpenData,
  pipeline: Pipeline,
  split: FrameSplit,
  { earlier, makeModel }: { readonly earlier?: FittedStages; readonly makeModel?: ModelMaker },
): Promise<Evaluation> {
  const { workload, workload: { plan, registry } } = data;
  const lap = stopwatch();
  const fitted = await fitTuned(workload, pipeline, split, earlier);
  const fit = lap();
  const { stages, trainCounts, tuned, threshold, predict } = fitted;
  const unseen: UnseenCategories[] | undefined = makeModel && plan.loop.testData && [];
  const validation = split.validation && await stages.transformPart("validation", split.validation);
  const test = await stages.transformPart("test", split.test, unseen);
  const predicted = await predict(test.frame);
  const score = await scoreOf(workload, predicted, { threshold, withCurves: !!makeModel });
  // As new rows would be scored: not resampled, and not encoded out of fold.
  const trained = plan.scoreTraining ? await stages.transformPart("test", split.train) : undefined;
  const hasIdleThreshold = threshold !== undefined && score.isCertain && predicted.rows >= MIN_ROWS;
  const record: RunRecord = {
    seed: split.seed,
    fold: split.fold,
    groups: split.groups,
    trainRows: stages.training.frame.rows,
    testRows: predicted.rows,
    ...fitted.history,
    // Where the test rows are the training rows, those left out have been counted already.
    skipped: stages.skipped(
      stages.training,
      ...validation ? [validation] : [],
      ...plan.loop.scoresTrainingRows ? [] : [test],
    ),
    trainCounts,
    tuned,
    threshold,
    confusion: score.confusion,
    predictions: score.predictions,
    metrics: score.metrics,
    trainingMetrics: trained &&
      (await scoreOf(workload, await predict(trained.frame), { threshold })).metrics,
    baseline: baselineOf(workload, trainCounts, score.confusion),
    warnings: [
      ...fitted.warnings,
      ...hasIdleThreshold ? [thresholdWithoutEffect({ subject: fitted.pipeline.model.name })] : [],
    ],
  };
  const timings = { fit, score: lap() };
  if (!makeModel) return { record, timings, stages };
  const model = await makeModel(fitted);
  const details = {
    samples: await samplesOf(data, fitted, predicted),
    curves: () => score.curves!,
    descriptions: describe(model, registry),
    model: () => model,
    warnings: (unseen ?? []).map((found) => unseenCategories({ ...found, of: split.test.rows })),
  };
  return { record, timings, stages, details };
}
