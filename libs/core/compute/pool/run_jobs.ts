import { claimJobs, closeQueue, type JobRunner } from "./claim_jobs.ts";
import type { WorkerPool } from "./pool.ts";
import type { Report } from "./protocol.ts";
import { type JobListener, Schedule } from "./schedule.ts";

/** Jobs, and the threads that are to do them: workers, the calling thread, or both. */
export interface Batch<Job, Output> extends JobListener<Output> {
  readonly jobs: readonly Job[];
  readonly workers?: {
    readonly pool: WorkerPool;
    /** What each worker makes its `JobRunner` from. */
    readonly input: unknown;
    /** So many workers claim jobs. The others only help. */
    readonly maxAtOnce: number;
  };
  /** With this, the calling thread claims jobs too. It is then too busy to lend workers to a job. */
  readonly runner?: JobRunner<Job, Output>;
  readonly signal?: AbortSignal;
}

const CALLING_THREAD = -1;

/** Resolves when all jobs are done. It rejects with the error of the first job that has one. */
export async function runJobs<Job, Output>(batch: Batch<Job, Output>): Promise<void> {
  const { jobs, workers, runner, signal } = batch;
  signal?.throwIfAborted();
  if (jobs.length === 0) return;
  const next = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const queue = { jobs, next, threads: workers && !runner ? workers.pool.size : 1 };
  const over = new AbortController();

  await new Promise<void>((resolve, reject) => {
    const schedule = new Schedule(jobs.length, batch, (...to) => workers!.pool.sendToHelp(...to));
    function fail(error: unknown): void {
      over.abort();
      closeQueue(queue);
      reject(error);
    }
    function receive(thread: number, report: Report): void {
      try {
        if (!over.signal.aborted && schedule.receive(thread, report as Report<Output>)) resolve();
      } catch (error) {
        fail(error);
      }
    }
    signal?.addEventListener("abort", () => fail(signal.reason), { signal: over.signal });
    workers?.pool.start(workers.input, queue, workers.maxAtOnce, { receive, fail });
    if (runner) void claimJobs(queue, runner, (report) => receive(CALLING_THREAD, report));
  }).finally(() => over.abort());
}
