import { existsSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { allCandidates, type Draft, type Pipeline, type Plan } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import type { Host } from "@perspec/loader";
import { needsSelection } from "@perspec/loop";
import { WorkerPool } from "./pool/pool.ts";

const MAX_WORKERS = 256;

/** About as many multiply-adds as one core does while a thread starts. */
const WORK_WORTH_THREADS = 3e8;

/** Whether these fits take long enough to make up for starting threads. */
export function isWorthThreads(pipelines: readonly Pipeline[], runs: number): boolean {
  const perRun = allCandidates(pipelines).reduce(
    (sum, { work }) => sum + (work ?? WORK_WORTH_THREADS),
    0,
  );
  return perRun * runs >= WORK_WORTH_THREADS;
}

/** So many bytes of data, counted once for each fit, are worth threads whatever the model. */
const BYTES_WORTH_THREADS = 2 ** 22;

/** Whether threads will be wanted, as far as that shows before the data is read. */
export function looksLong({ data, loop, pipelines }: Draft): boolean {
  if (!data || !existsSync(data.path)) return false;
  return statSync(data.path).size * (loop?.runs ?? 1) * pipelines.length >= BYTES_WORTH_THREADS;
}

/** With so many jobs each, threads end at about the same time without helping one another. */
const MIN_JOBS_PER_THREAD = 4;
/** A job within these limits keeps its thread from other things for about a quarter of a second. */
const SHORT_JOB = { work: 1e10, cells: 5e6 };

/** Whether there are several cores, and many jobs for each. */
export function hasManyJobs({ loop, pipelines }: Draft): boolean {
  const cores = availableParallelism();
  return cores > 1 && (loop?.runs ?? 1) * pipelines.length >= MIN_JOBS_PER_THREAD * cores;
}

/** Whether every job is one fit, and a short one. */
export function hasShortJobs(plan: Plan, rows: number): boolean {
  return !plan.importance && rows * plan.preparedSchema.length <= SHORT_JOB.cells &&
    plan.pipelines.every((one) =>
      !needsSelection(plan, one) && (one.work ?? Infinity) <= SHORT_JOB.work
    );
}

export function startWorkers(
  { workerEntry }: Host,
  count: number = availableParallelism(),
  sealed = false,
): WorkerPool {
  if (Number.isInteger(count) && count >= 1 && count <= MAX_WORKERS) {
    return new WorkerPool(workerEntry, { sealed }, count);
  }
  throw new UserError({
    code: "invalid-workers",
    data: { count, limit: MAX_WORKERS },
    message: `Cannot run with ${count} workers`,
    hint: `Give a whole number from 1 to ${MAX_WORKERS}.`,
  });
}
