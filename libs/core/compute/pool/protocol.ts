import { type Problem, UserError } from "@perspec/diagnostics";

/** The jobs of one batch. Each thread takes the next one for itself. */
export interface JobQueue<Job = unknown> {
  readonly jobs: readonly Job[];
  /** In shared memory: the index of the first job that no thread has claimed. */
  readonly next: Int32Array;
  /** How many threads may work on one job. */
  readonly threads: number;
}

/** From the pool to a worker. */
export type Order =
  | { readonly type: "setUp"; readonly setup: unknown }
  | {
    readonly type: "start";
    readonly batch: number;
    readonly input: unknown;
    /** Absent for a worker that only helps others. */
    readonly queue?: JobQueue;
  }
  | { readonly type: "help"; readonly batch: number; readonly work: unknown };

/** From a thread to the schedule. `job` is an index; a failure without one came from helping. */
export type Report<Output = unknown> =
  | { readonly type: "progress"; readonly job: number; readonly share: number }
  | { readonly type: "shareWork"; readonly job: number; readonly work: unknown }
  | { readonly type: "done"; readonly job: number; readonly output: Output }
  | { readonly type: "failed"; readonly job?: number; readonly error: unknown }
  | { readonly type: "idle" };

/** From a worker to the pool. A report names its batch, because it may arrive during a later one. */
export type Reply = "ready" | { readonly batch: number; readonly report: Report };

/**
 * Deno searches each message for ports, and so visits every number of every typed array in it,
 * which takes seconds for a large table. It does not look inside a `Set`.
 */
export type Envelope<Message> = ReadonlySet<Message>;

export function envelop<Message>(message: Message): Envelope<Message> {
  return new Set([message]);
}

/** An error as it crosses threads, where it would lose its class. */
export type SerializedError =
  | { readonly problems: readonly Problem[] }
  | Pick<Error, "name" | "message" | "stack">;

export function serializeError(thrown: unknown): SerializedError {
  if (thrown instanceof UserError) return { problems: thrown.problems };
  const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { name, message, stack };
}

export function deserializeError(error: SerializedError): Error {
  return "problems" in error ? new UserError(error.problems) : Object.assign(new Error(), error);
}
