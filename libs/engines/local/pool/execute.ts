import { setImmediate } from "node:timers/promises";
import type { Hooks } from "@perspec/loop";
import type { Registry } from "@perspec/plugin";
import type { Checkpoints } from "../checkpoints/checkpoints.ts";
import { doJob, jobContextFor, type Outcome } from "../fit/do_job.ts";
import type { Evaluation } from "../fit/evaluate_run.ts";
import type { FinalFit } from "../fit/fit_final.ts";
import { WITHOUT_POOL } from "../fit/fit_pipeline.ts";
import type { Job, Workload } from "../workload.ts";
import type { WorkerPool } from "./pool.ts";
import type { JobListener } from "./schedule.ts";

/** Where and how jobs are done. None of it changes a result. */
export interface Execution extends Pick<Hooks, "signal" | "onProgress"> {
  readonly registry: Registry;
  /** Without one, the jobs are done on this thread. */
  readonly pool?: WorkerPool;
  /** The jobs are short, and this thread does them beside the pool. */
  readonly usesThisThread?: boolean;
  /** Called between this thread's jobs, for work that need not wait for the rest of them. */
  onFirstOutcome?(outcome: Outcome): void;
}

async function onThisThread(
  workload: Workload,
  jobs: readonly Job[],
  { registry, signal }: Execution,
  listener: JobListener,
): Promise<void> {
  const context = jobContextFor(workload, registry);
  for (const [index, job] of jobs.entries()) {
    listener.onDone(
      index,
      await doJob(context, job, WITHOUT_POOL),
    );
    if (index + 1 < jobs.length) await setImmediate();
    signal?.throwIfAborted();
  }
}

/** Does the jobs that have no checkpoint, and returns the outcomes of all. */
async function execute(
  workload: Workload,
  all: readonly Job[],
  how: Execution,
  checkpoints?: Checkpoints,
): Promise<Outcome[]> {
  how.signal?.throwIfAborted();
  const outcomes = new Map(
    all.map((job): [Job, Outcome | undefined] => [job, checkpoints?.read(job)]),
  );
  const jobs = all.filter((job) => !outcomes.get(job));
  const underWay = new Map<number, number>();
  let fitsDone = all.length - jobs.length;
  function reportProgress(): void {
    if (how.signal?.aborted) return;
    const parts = [...underWay.values()].reduce((sum, part) => sum + part, fitsDone);
    how.onProgress?.({ share: parts / all.length, fitsDone, fits: all.length });
  }
  const listener: JobListener = {
    onProgress(index, share) {
      underWay.set(index, share);
      reportProgress();
    },
    onDone(index, outcome) {
      outcomes.set(jobs[index], outcome);
      checkpoints?.write(jobs[index], outcome);
      underWay.delete(index);
      fitsDone++;
      reportProgress();
    },
  };
  function betweenJobs(): void {
    const first = outcomes.get(all[0]);
    if (first) how.onFirstOutcome?.(first);
  }
  const { pool } = how;
  if (!pool || jobs.length === 0) await onThisThread(workload, jobs, how, listener);
  else {
    const { onPool, onPoolAndThisThread } = await import("./on_pool.ts");
    how.signal?.throwIfAborted();
    const run = how.usesThisThread ? onPoolAndThisThread : onPool;
    await run(workload, jobs, { ...how, pool }, listener, betweenJobs);
  }
  return all.map((job) => outcomes.get(job)!);
}

/** Every run of every pipeline, by pipeline and then by run. */
export async function evaluate(
  workload: Workload,
  how: Execution,
  checkpoints?: Checkpoints,
): Promise<Evaluation[][]> {
  const { pipelines, loop } = workload.plan;
  const jobs = Array.from(
    { length: loop.runs * pipelines.length },
    (_, i) => ({ run: Math.floor(i / pipelines.length), pipeline: i % pipelines.length }),
  );
  const evaluations = await execute(workload, jobs, how, checkpoints) as Evaluation[];
  return pipelines.map((_, index) => evaluations.filter((_, i) => jobs[i].pipeline === index));
}

/** One pipeline fitted on all rows. */
export async function fitOnAllRows(
  workload: Workload,
  pipeline: number,
  how: Execution,
): Promise<FinalFit> {
  const [fit] = await execute(workload, [{ pipeline }], how);
  return fit as FinalFit;
}
