import { setImmediate } from "node:timers/promises";
import type { JobQueue, Report } from "./protocol.ts";

const PROGRESS_INTERVAL_MS = 100;

/** Lets a job report its progress and borrow idle threads. */
export interface JobThreads<Work = unknown> {
  /** How many threads, this one included, may come to work on the job. */
  readonly threads: number;
  /** Each idle thread may call `JobRunner.help` with a structured clone of `work`. */
  shareWork(work: Work): void;
  /** Reports the share of the job that is done, from 0 to 1. It is cheap to call often. */
  progress(share: number): void;
}

/** Does jobs on one thread. A job must give the same output on any thread. */
export interface JobRunner<Job = unknown, Output = unknown, Work = unknown> {
  run(job: Job, threads: JobThreads<Work>): Promise<Output>;
  /** Helps with another thread's job, and returns when there is nothing left to help with. */
  help(work: Work): void;
}

/** Stops all threads from claiming more jobs. */
export function closeQueue({ jobs, next }: JobQueue): void {
  Atomics.store(next, 0, jobs.length);
}

/** Claims and runs jobs until none is left. If `runner` is rejected, the first job fails. */
export async function claimJobs<Job, Output>(
  queue: JobQueue<Job>,
  runner: JobRunner<Job, Output> | Promise<JobRunner<Job, Output>>,
  report: (report: Report<Output>) => void,
): Promise<void> {
  const { jobs, next, threads } = queue;
  // A thread that is still loading must not hold a job that another could start.
  await Promise.allSettled([runner]);
  for (let claimed; (claimed = Atomics.add(next, 0, 1)) < jobs.length;) {
    const job = claimed;
    let reportedAt = performance.now();
    try {
      const output = await (await runner).run(jobs[job], {
        threads,
        shareWork: (work) => void (threads > 1 && report({ type: "shareWork", job, work })),
        progress(share) {
          if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
          reportedAt = performance.now();
          report({ type: "progress", job, share });
        },
      });
      report({ type: "done", job, output });
    } catch (error) {
      closeQueue(queue);
      report({ type: "failed", job, error });
    }
    // Lets this thread receive messages and abort signals.
    await setImmediate();
  }
}
