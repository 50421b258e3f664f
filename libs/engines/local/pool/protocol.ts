import { type Problem, UserError } from "@perspec/diagnostics";
import type { PluginSources } from "@perspec/loader";
import { PluginError } from "@perspec/plugin";
import type { SharedTable } from "@perspec/table";
import type { Outcome } from "../fit/do_job.ts";
import type { Job, Workload } from "../workload.ts";
import type { JobQueue, JobResult } from "./claimed_jobs.ts";

/** A part of a fit that idle workers may take on. */
export interface SharedWork {
  readonly model: string;
  readonly job: unknown;
}

/** From the pool to a worker. */
export type Order =
  | { readonly type: "plugins"; readonly sources: PluginSources }
  | {
    readonly type: "load";
    readonly workload: Omit<Workload, "table"> & { readonly table: SharedTable };
  }
  | { readonly type: "job"; readonly job: Job; readonly threads: number }
  | { readonly type: "claimJobs"; readonly queue: JobQueue }
  | { readonly type: "runSharedWork"; readonly work: SharedWork };

/** From a worker to the pool. A job ends with `done` and shared work with `idle`, or with `failed`. */
export type Report =
  | { readonly type: "ready" }
  | { readonly type: "progress"; readonly share: number }
  | { readonly type: "shareWork"; readonly work: SharedWork }
  | { readonly type: "done"; readonly outcome: Outcome }
  | { readonly type: "claimed"; readonly result: JobResult<Failure> }
  | { readonly type: "idle" }
  | { readonly type: "failed"; readonly failure: Failure };

/**
 * Deno searches each message for ports, and so visits every number of every typed array in it,
 * which takes seconds for a large table. It does not look inside a `Set`.
 */
export type Envelope<Message> = ReadonlySet<Message>;

export function envelop<Message>(message: Message): Envelope<Message> {
  return new Set([message]);
}

/** An error as it crosses threads, where it would lose its class. */
export type Failure =
  | { readonly problems: readonly Problem[] }
  | { readonly inPlugin: boolean; readonly message: string; readonly stack?: string };

export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof UserError) return { problems: thrown.problems };
  const { message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { inPlugin: thrown instanceof PluginError, message, stack };
}

export function fromFailure(failure: Failure): Error {
  if ("problems" in failure) return new UserError(failure.problems);
  const error = new (failure.inPlugin ? PluginError : Error)(failure.message);
  return Object.assign(error, { stack: failure.stack });
}
