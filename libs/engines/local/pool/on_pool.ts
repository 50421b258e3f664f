import { setImmediate } from "node:timers/promises";
import { sharedArray } from "@perspec/table";
import { jobContextFor } from "../fit/do_job.ts";
import type { Job, Workload } from "../workload.ts";
import { claimJobs, type JobResult, JobResults } from "./claimed_jobs.ts";
import type { Execution } from "./execute.ts";
import type { WorkerPool } from "./pool.ts";
import { PoolSession } from "./pool_session.ts";
import { fromFailure } from "./protocol.ts";
import { type JobListener, Schedule } from "./schedule.ts";

type PoolExecution = Execution & { readonly pool: WorkerPool };

/** Each job copies the columns that it uses; past this many cells in all, jobs take turns. */
const MAX_CELLS_AT_ONCE = 100e6;

/** Deals the jobs out to the workers. */
export function onPool(
  workload: Workload,
  jobs: readonly Job[],
  { pool, signal }: PoolExecution,
  listener: JobListener,
): Promise<void> {
  const { table } = workload;
  const maxAtOnce = Math.max(1, Math.floor(MAX_CELLS_AT_ONCE / table.rows / table.names.length));
  const schedule = new Schedule(pool, jobs, maxAtOnce, listener);
  const session = new PoolSession(pool, workload, signal, schedule.receive.bind(schedule));
  schedule.dispatch();
  return session.finished;
}

/** Lets each thread claim jobs, this one too. */
export async function onPoolAndThisThread(
  workload: Workload,
  jobs: readonly Job[],
  { pool, registry, signal }: PoolExecution,
  listener: JobListener,
  betweenJobs: () => void,
): Promise<void> {
  const results = new JobResults(jobs.length);
  function add(result: JobResult): boolean {
    if ("outcome" in result) listener.onDone(result.index, result.outcome);
    return results.add(result);
  }
  const session = new PoolSession(pool, workload, signal, (_, report) => {
    if (report.type === "failed") throw fromFailure(report.failure);
    if (report.type !== "claimed") return false;
    const { result } = report;
    return add("failure" in result ? { ...result, failure: fromFailure(result.failure) } : result);
  });
  const queue = { jobs, next: sharedArray(Int32Array, 1) };
  pool.broadcast({ type: "claimJobs", queue });
  for await (const result of claimJobs(jobContextFor(workload, registry), queue)) {
    session.step(() => add(result));
    await setImmediate();
    if (session.isOver) break;
    betweenJobs();
  }
  await session.finished;
}
