import type { Registry } from "@perspec/plugin";
import type { Job, Workload } from "../workload.ts";
import { evaluateRun, type Evaluation } from "./evaluate_run.ts";
import { type FinalFit, fitFinal } from "./fit_final.ts";
import type { JobContext, PoolHandle } from "./fit_pipeline.ts";
import { StageFitter } from "./fit_stages.ts";

export type Outcome = Evaluation | FinalFit;

/** Sets a thread up for the jobs of one workload. */
export function jobContextFor(workload: Workload, registry: Registry): JobContext {
  return { workload, registry, fitter: new StageFitter(workload, registry) };
}

/** Does one job. It gives the same outcome on any thread. */
export function doJob(context: JobContext, job: Job, pool: PoolHandle): Promise<Outcome> {
  const pipeline = context.workload.plan.pipelines[job.pipeline];
  if (job.run === undefined) return fitFinal(context, pipeline, pool);
  return evaluateRun(context, pipeline, job.run, pool);
}
