import type { Registry } from "@perspec/plugin";
import { evaluateRun, type Evaluation } from "./evaluate_run.ts";
import { fitFinal, type Training } from "./fit_final.ts";
import type { JobContext, PoolHandle } from "./fit_pipeline.ts";
import { StageFitter } from "./fit_stages.ts";
import type { Job, Workload } from "./workload.ts";

export type Outcome = Evaluation | Training;

/** Sets a thread up for the jobs of one workload. */
export function jobContextFor(workload: Workload, registry: Registry): JobContext {
  const fitter = new StageFitter(registry, workload.table, workload.plan.label.column);
  return { workload, registry, fitter };
}

/** Does one job. It gives the same outcome on any thread. */
export function doJob(bench: JobContext, job: Job, pool: PoolHandle): Outcome {
  const pipeline = bench.workload.plan.pipelines[job.pipeline];
  if (job.run === undefined) return fitFinal(bench, pipeline, pool);
  return evaluateRun(bench, pipeline, job.run, pool);
}
