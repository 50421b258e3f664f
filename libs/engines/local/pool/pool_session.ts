import { toShared } from "@perspec/table";
import type { Workload } from "../workload.ts";
import type { WorkerPool } from "./pool.ts";
import type { Report } from "./protocol.ts";

/** A pool's work on one workload. It is over when it is done, fails, loses a worker or is aborted. */
export class PoolSession {
  readonly finished: Promise<void>;
  private readonly over = new AbortController();
  private resolve!: () => void;
  private reject!: (error: unknown) => void;

  /** `receive` returns whether the work is done. */
  constructor(
    pool: WorkerPool,
    { plan, table, labels, unlabelled, dataRows, sourceRows, loopState, keepsModels }: Workload,
    signal: AbortSignal | undefined,
    receive: (worker: number, report: Report) => boolean,
  ) {
    const shared = {
      table: table.share(),
      labels: toShared(labels),
      sourceRows: toShared(sourceRows),
    };
    pool.broadcast({
      type: "load",
      workload: { ...shared, plan, unlabelled, dataRows, loopState, keepsModels },
    });
    this.finished = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    // It may be rejected while this thread does a job, before anything awaits it.
    this.finished.catch(() => {});
    signal?.addEventListener("abort", () => this.fail(signal.reason), { signal: this.over.signal });
    pool.listen({
      onExit: (error) => this.fail(error),
      onReport: (worker, report) => this.step(() => receive(worker, report)),
    });
  }

  get isOver(): boolean {
    return this.over.signal.aborted;
  }

  /** Runs `work`, which ends the session by returning true or by throwing. */
  step(work: () => boolean): void {
    try {
      if (!work()) return;
      this.over.abort();
      this.resolve();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.over.abort();
    this.reject(error);
  }
}
