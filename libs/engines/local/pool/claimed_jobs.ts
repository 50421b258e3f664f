/**
 * Short jobs, which each thread claims for itself. No thread has to deal them out, so the one that
 * owns the pool can do its share.
 *
 * @module
 */
import { doJob, type Outcome } from "../fit/do_job.ts";
import { type JobContext, WITHOUT_POOL } from "../fit/fit_pipeline.ts";
import type { Job } from "../workload.ts";

export interface JobQueue {
  readonly jobs: readonly Job[];
  /** In shared memory: the index of the first job that no thread has claimed. */
  readonly next: Int32Array;
}

/** How a job ended. */
export type JobResult<Failure = unknown> =
  | { readonly index: number; readonly outcome: Outcome }
  | { readonly index: number; readonly failure: Failure };

/** Claims and does jobs until none is left or one fails. */
export async function* claimJobs(
  context: JobContext | Promise<JobContext>,
  { jobs, next }: JobQueue,
): AsyncGenerator<JobResult> {
  for (let index; (index = Atomics.add(next, 0, 1)) < jobs.length;) {
    try {
      yield { index, outcome: await doJob(await context, jobs[index], WITHOUT_POOL) };
    } catch (failure) {
      return yield { index, failure };
    }
  }
}

/** Collects results in any order. */
export class JobResults {
  private readonly results: JobResult[] = [];
  private succeeded = 0;

  constructor(private readonly count: number) {}

  /**
   * Returns whether all jobs are done. A failure is thrown once the jobs before it are, so that any
   * number of threads report the same one.
   */
  add(result: JobResult): boolean {
    this.results[result.index] = result;
    for (let next; (next = this.results[this.succeeded]); this.succeeded++) {
      if ("failure" in next) throw next.failure;
    }
    return this.succeeded === this.count;
  }
}
