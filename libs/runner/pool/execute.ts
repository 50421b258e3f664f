import { setImmediate } from "node:timers/promises";
import type { Registry } from "@perspec/plugin";
import { toShared } from "@perspec/table";
import type { Checkpoints } from "../checkpoints/checkpoints.ts";
import type { Hooks } from "../engine.ts";
import { doJob, jobContextFor, type Outcome } from "../fit/do_job.ts";
import type { Evaluation } from "../fit/evaluate_run.ts";
import type { FinalFit } from "../fit/fit_final.ts";
import type { Job, Workload } from "../workload.ts";
import type { WorkerPool } from "./pool.ts";
import { type JobListener, Schedule } from "./schedule.ts";

/** Where and how jobs are done. None of it changes a result. */
export interface Execution extends Pick<Hooks, "signal" | "onProgress"> {
  readonly registry: Registry;
  /** Without one, the jobs are done on this thread. */
  readonly pool?: WorkerPool;
}

/** Each job copies the columns that it uses; past this many cells in all, jobs take turns. */
const MAX_CELLS_AT_ONCE = 100e6;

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
      await doJob(context, job, { threads: 1, shareWork() {}, progress() {} }),
    );
    await setImmediate();
    signal?.throwIfAborted();
  }
}

function onPool(
  { plan, table, labels, unlabelled, dataRows, sourceRows, loopState, keepsModels }: Workload,
  jobs: readonly Job[],
  pool: WorkerPool,
  signal: AbortSignal | undefined,
  listener: JobListener,
): Promise<void> {
  const maxAtOnce = Math.max(1, Math.floor(MAX_CELLS_AT_ONCE / table.rows / table.names.length));
  const schedule = new Schedule(pool, jobs, maxAtOnce, listener);
  const shared = {
    table: table.share(),
    labels: toShared(labels),
    sourceRows: toShared(sourceRows),
  };
  const settled = new AbortController();
  return new Promise<void>((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason), { signal: settled.signal });
    pool.listen({
      onExit: reject,
      onReport(worker, report) {
        try {
          if (schedule.receive(worker, report)) resolve();
        } catch (error) {
          reject(error);
        }
      },
    });
    pool.broadcast({
      type: "load",
      workload: { ...shared, plan, unlabelled, dataRows, loopState, keepsModels },
    });
    schedule.dispatch();
  }).finally(() => settled.abort());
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
  if (how.pool && jobs.length > 0) await onPool(workload, jobs, how.pool, how.signal, listener);
  else await onThisThread(workload, jobs, how, listener);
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
