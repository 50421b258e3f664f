import { availableParallelism } from "node:os";
import type { Pipeline } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import type { LoadedExperiment } from "@perspec/loader";
import { WorkerPool } from "../pool.ts";

const MAX_WORKERS = 256;

/** About as many multiply-adds as one core does while a thread starts. */
const WORK_WORTH_THREADS = 3e8;

/** Whether these fits take long enough to make up for starting threads. */
export function isWorthThreads(pipelines: readonly Pipeline[], runs: number): boolean {
  const perRun = pipelines.reduce((sum, { work }) => sum + (work ?? WORK_WORTH_THREADS), 0);
  return perRun * runs >= WORK_WORTH_THREADS;
}

/** Starts the workers, unless a plugin lives in this thread alone, where they cannot reach it. */
export function startWorkers(
  { sources, host }: LoadedExperiment,
  count: number = availableParallelism(),
): WorkerPool | undefined {
  if (!Number.isInteger(count) || count < 1 || count > MAX_WORKERS) {
    throw new UserError({
      message: `Cannot run with ${count} workers`,
      hint: `Give a whole number from 1 to ${MAX_WORKERS}.`,
    });
  }
  return sources && new WorkerPool(host.workerEntry, sources, count);
}
