import type { Pipeline } from "@perspec/compiler";
import { needsSelection, type Selection, selectModel } from "@perspec/loop";
import { fitPipeline, type FittedPipeline } from "./fit_pipeline.ts";
import type { FittedStages } from "./fitted_stages.ts";
import { fetchScored } from "./score.ts";
import { type FrameSplit, splitterOf } from "./splits.ts";
import { type FitRows, labelledRows, type Workload } from "./workload.ts";

export type TunedPipeline = FittedPipeline & Selection;

async function select(workload: Workload, pipeline: Pipeline, rows: FitRows): Promise<Selection> {
  const { plan, plan: { innerLoop }, registry } = workload;
  const { train, validation, seed, title } = rows;
  const usesValidation = validation && innerLoop!.isDefault;
  const splitter = usesValidation
    ? () => Promise.resolve({ train, test: validation })
    : await splitterOf(workload, innerLoop!, await labelledRows(workload, train));
  let last: { fold: number; split: FrameSplit; stages?: FittedStages } | undefined;
  return await selectModel(plan, pipeline, registry, {
    count: usesValidation ? 1 : innerLoop!.runs,
    async predict(fold, candidate) {
      if (last?.fold !== fold) last = { fold, split: await splitter(fold) };
      const names = [title, `inner fold ${fold + 1}`, pipeline.candidates && candidate.name];
      const part = { train: last.split.train, seed, title: names.filter(Boolean).join(", ") };
      const { stages, predict } = await fitPipeline(workload, candidate, part, last.stages);
      last.stages = stages;
      const { test } = last.split;
      return await workload.driver.scoped(async () =>
        fetchScored(workload, await predict((await stages.transformPart("validation", test)).frame))
      );
    },
  }, title);
}

/** Chooses a candidate and a threshold inside the training rows, and fits on all of those. */
export async function fitTuned(
  workload: Workload,
  pipeline: Pipeline,
  rows: FitRows,
  earlier?: FittedStages,
): Promise<TunedPipeline> {
  const { plan, driver } = workload;
  const { pipeline: chosen, tuned, threshold }: Selection = needsSelection(plan, pipeline)
    ? await driver.scoped(() => select(workload, pipeline, rows))
    : { pipeline, threshold: plan.threshold as number | undefined };
  return { ...await fitPipeline(workload, chosen, rows, earlier), tuned, threshold };
}
