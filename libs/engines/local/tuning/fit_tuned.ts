import type { Pipeline } from "@perspec/compiler";
import { needsSelection, type Selection, selectModel } from "@perspec/loop";
import {
  fitPipeline,
  type FittedPipeline,
  type JobContext,
  type PoolHandle,
} from "../fit/fit_pipeline.ts";
import type { FitRows } from "../fit/fit_stages.ts";
import type { FittedStages } from "../fit/fitted_stages.ts";
import { innerSplits } from "./inner_splits.ts";

export type TunedPipeline = FittedPipeline & Selection;

/** Chooses a candidate and a threshold inside the training rows, and fits on all of those. */
export async function fitTuned(
  context: JobContext,
  pipeline: Pipeline,
  rows: FitRows,
  pool: PoolHandle,
): Promise<TunedPipeline> {
  const { workload: { plan }, registry } = context;
  if (!needsSelection(plan, pipeline)) {
    return {
      ...fitPipeline(context, pipeline, rows, pool),
      threshold: plan.threshold as number | undefined,
    };
  }
  const { train, validation, seed, title } = rows;
  const splits = validation && plan.innerLoop!.isDefault
    ? [{ train, validation, test: validation }]
    : innerSplits(context, rows);

  const fits = splits.length * (pipeline.candidates?.length ?? 1) + 1;
  let started = 0;
  function fit(candidate: Pipeline, part: FitRows, earlier?: FittedStages): FittedPipeline {
    const done = started++;
    const progress = (share: number): void => pool.progress((done + share) / fits);
    progress(0);
    return fitPipeline(context, candidate, part, { ...pool, progress }, earlier);
  }

  let last: { readonly fold: number; readonly stages: FittedStages } | undefined;
  const { pipeline: chosen, tuned, threshold } = await selectModel(plan, pipeline, registry, {
    count: splits.length,
    predict(fold, candidate) {
      const parts = [title, `inner fold ${fold + 1}`, pipeline.candidates && candidate.name];
      const part = { ...splits[fold], seed, title: parts.filter(Boolean).join(", ") };
      const { stages, score } = fit(candidate, part, last?.fold === fold ? last.stages : undefined);
      last = { fold, stages };
      return score(stages.transformPart("validation", part.test).table);
    },
  }, title);
  const isSameRows = splits[0].train === train;
  return { ...fit(chosen, rows, isSameRows ? last?.stages : undefined), tuned, threshold };
}
