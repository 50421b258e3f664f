/** Decides which threads do an experiment's jobs. No choice here changes a result. */
import { existsSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { allCandidates, type Pipeline, type ResolvedSpec } from "@perspec/compiler";
import type { WorkerPool } from "@perspec/compute/pool";
import { UserError } from "@perspec/diagnostics";
import { needsSelection, type PlanSummary } from "@perspec/loop";
import type { Table } from "@perspec/table";

export interface Threads {
  readonly pool?: WorkerPool;
  readonly usesCallingThread: boolean;
}

const MAX_WORKERS = 256;

/** About as many multiply-adds as one core does while a thread starts. */
const WORK_WORTH_THREADS = 3e8;
/** So many bytes of data, counted once for each fit, are worth threads whatever the model. */
const BYTES_WORTH_THREADS = 2 ** 22;
/** With so many jobs each, threads end at about the same time without helping one another. */
const MIN_JOBS_PER_THREAD = 4;
/** A job within these limits keeps its thread from other things for about a quarter of a second. */
const SHORT_JOB = { work: 1e10, cells: 5e6 };
/** Each job copies the columns that it uses. Past this many cells in all, jobs take turns. */
const MAX_CELLS_AT_ONCE = 100e6;

export function checkWorkerCount(count: number): number {
  if (Number.isInteger(count) && count >= 1 && count <= MAX_WORKERS) return count;
  throw new UserError({
    code: "invalid-workers",
    data: { count, limit: MAX_WORKERS },
    message: `Cannot run with ${count} workers`,
    hint: `Give a whole number from 1 to ${MAX_WORKERS}.`,
  });
}

export function coreCount(): number {
  return Math.min(availableParallelism(), MAX_WORKERS);
}

/** Whether workers will be wanted, as far as that shows before the data is read. */
export function looksLong({ data, loop, pipelines }: ResolvedSpec): boolean {
  if (!data || !existsSync(data.path)) return false;
  return statSync(data.path).size * (loop?.runs ?? 1) * pipelines.length >= BYTES_WORTH_THREADS;
}

/** Whether these fits take long enough to make up for starting workers. */
export function isWorthWorkers(pipelines: readonly Pipeline[], runs: number): boolean {
  const perRun = allCandidates(pipelines)
    .reduce((sum, { work }) => sum + (work ?? WORK_WORTH_THREADS), 0);
  return perRun * runs >= WORK_WORTH_THREADS;
}

/** Whether there are many jobs for each core, and each is one short fit. */
export function areManyShortJobs(
  { plan, rows }: PlanSummary,
  pipelines: readonly Pipeline[],
  runs: number,
): boolean {
  return runs * pipelines.length >= MIN_JOBS_PER_THREAD * coreCount() &&
    !plan.importance && rows * plan.preparedSchema.length <= SHORT_JOB.cells &&
    pipelines.every((one) =>
      !needsSelection(plan, one) && (one.work ?? Infinity) <= SHORT_JOB.work
    );
}

export function maxJobsAtOnce({ rows, names }: Table): number {
  return Math.max(1, Math.floor(MAX_CELLS_AT_ONCE / rows / names.length));
}
