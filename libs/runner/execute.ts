import { setImmediate } from "node:timers/promises";
import type { Registry } from "@perspec/plugin";
import { toShared } from "@perspec/table";
import { doJob, jobContextFor, type Outcome } from "./do_job.ts";
import type { Evaluation } from "./evaluate_run.ts";
import type { Training } from "./fit_final.ts";
import type { WorkerPool } from "./pool.ts";
import { Schedule, type Tracker } from "./schedule.ts";
import type { Job, Workload } from "./workload.ts";

/** How far the work is. A fit is one model in one run. */
export interface Progress {
  /** From 0 to 1, with the fits under way counted in part. */
  readonly share: number;
  readonly fitsDone: number;
  readonly fits: number;
}

/** Where and how jobs are done. None of it changes a result. */
export interface Execution {
  readonly registry: Registry;
  /** Without one, the jobs are done on this thread. */
  readonly pool?: WorkerPool;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Each job copies the columns that it uses; past this many cells in all, jobs take turns. */
const MAX_CELLS_AT_ONCE = 100e6;

function trackerOf(fits: number, { onProgress }: Execution): Tracker {
  const underWay = new Map<number, number>();
  let fitsDone = 0;
  return (job, share) => {
    if (share === "done") {
      underWay.delete(job);
      fitsDone++;
    } else {
      underWay.set(job, share);
    }
    const parts = [...underWay.values()].reduce((sum, part) => sum + part, fitsDone);
    onProgress?.({ share: parts / fits, fitsDone, fits });
  };
}

async function onThisThread(
  workload: Workload,
  jobs: readonly Job[],
  { registry, signal }: Execution,
  track: Tracker,
): Promise<Outcome[]> {
  const bench = jobContextFor(workload, registry);
  const outcomes: Outcome[] = [];
  for (const [index, job] of jobs.entries()) {
    outcomes.push(doJob(bench, job, { threads: 1, shareWork() {}, progress() {} }));
    track(index, "done");
    await setImmediate();
    signal?.throwIfAborted();
  }
  return outcomes;
}

function onPool(
  { table, labels, ...rest }: Workload,
  jobs: readonly Job[],
  pool: WorkerPool,
  signal: AbortSignal | undefined,
  track: Tracker,
): Promise<Outcome[]> {
  const mostAtOnce = Math.max(1, Math.floor(MAX_CELLS_AT_ONCE / table.rows / table.names.length));
  const schedule = new Schedule(pool, jobs, mostAtOnce, track);
  const workload = { ...rest, table: table.share(), labels: toShared(labels) };
  const settled = new AbortController();
  return new Promise<Outcome[]>((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason), { signal: settled.signal });
    pool.listen({
      death: reject,
      report(worker, report) {
        try {
          const outcomes = schedule.hear(worker, report);
          if (outcomes) resolve(outcomes);
        } catch (error) {
          reject(error);
        }
      },
    });
    for (let worker = 0; worker < pool.size; worker++) {
      pool.send(worker, { type: "load", workload });
    }
    schedule.deal();
  }).finally(() => settled.abort());
}

function execute(workload: Workload, jobs: readonly Job[], how: Execution): Promise<Outcome[]> {
  how.signal?.throwIfAborted();
  const track = trackerOf(jobs.length, how);
  if (how.pool) return onPool(workload, jobs, how.pool, how.signal, track);
  return onThisThread(workload, jobs, how, track);
}

/** Every run of every pipeline, by pipeline and then by run. */
export async function evaluate(workload: Workload, how: Execution): Promise<Evaluation[][]> {
  const { pipelines, loop } = workload.plan;
  const jobs = Array.from(
    { length: loop.runs * pipelines.length },
    (_, i) => ({ run: Math.floor(i / pipelines.length), pipeline: i % pipelines.length }),
  );
  const evaluations = await execute(workload, jobs, how) as Evaluation[];
  return pipelines.map((_, index) => evaluations.filter((_, i) => jobs[i].pipeline === index));
}

/** One pipeline fitted on all rows. */
export async function fitOnAllRows(
  workload: Workload,
  pipeline: number,
  how: Execution,
): Promise<Training> {
  const [training] = await execute(workload, [{ pipeline }], how);
  return training as Training;
}
