import type { Outcome } from "../fit/do_job.ts";
import type { WorkerPool } from "./pool.ts";
import { fromFailure, type Report, type SharedWork } from "./protocol.ts";
import type { Job } from "../workload.ts";

/** A fit that idle workers may join. */
interface Offer {
  readonly job: number;
  readonly work: SharedWork;
  readonly takers: Set<number>;
}

/** Receives the progress and the outcome of each job, by its index. */
export interface JobListener {
  onProgress(job: number, share: number): void;
  onDone(job: number, outcome: Outcome): void;
}

const IDLE = -1;
const HELPING = -2;

/** Assigns jobs to workers in order, and sends a worker that has none to help with another's fit. */
export class Schedule {
  /** For each worker: the index of its job, `IDLE` or `HELPING`. */
  private readonly doing: number[];
  private offers: Offer[] = [];
  private next = 0;
  private failure?: { readonly job: number; readonly error: Error };

  constructor(
    private readonly pool: Pick<WorkerPool, "size" | "send">,
    private readonly jobs: readonly Job[],
    private readonly maxAtOnce: number,
    private readonly listener: JobListener,
  ) {
    this.doing = new Array(pool.size).fill(IDLE);
  }

  /** Gives every idle worker something to do, if there is something. */
  dispatch(): void {
    this.doing.forEach((task, worker) => {
      if (task !== IDLE || this.failure) return;
      if (this.next < this.jobs.length && this.running().length < this.maxAtOnce) {
        this.doing[worker] = this.next;
        this.pool.send(worker, {
          type: "job",
          job: this.jobs[this.next++],
          threads: this.pool.size,
        });
      } else {
        this.sendToHelp(worker);
      }
    });
  }

  /** Takes in a worker's report. Returns whether all jobs are done; throws if a job failed. */
  receive(worker: number, report: Report): boolean {
    if (report.type === "ready") return false;
    const job = this.doing[worker];
    if (report.type === "progress") {
      this.listener.onProgress(job, report.share);
    } else if (report.type === "shareWork") {
      this.offers.push({ job, work: report.work, takers: new Set() });
    } else {
      this.doing[worker] = IDLE;
      this.offers = this.offers.filter((offer) => offer.job !== job);
    }
    if (report.type === "done") {
      this.listener.onDone(job, report.outcome);
    } else if (report.type === "failed" && job < (this.failure?.job ?? Infinity)) {
      this.failure = { job, error: fromFailure(report.failure) };
    }
    this.dispatch();
    return this.isFinished();
  }

  /** An error waits for the jobs before it, so that any number of workers report the same one. */
  private isFinished(): boolean {
    const { failure } = this;
    const running = this.running();
    if (failure && running.every((job) => job > failure.job)) throw failure.error;
    return this.next === this.jobs.length && running.length === 0;
  }

  private running(): number[] {
    return this.doing.filter((task) => task >= 0);
  }

  private sendToHelp(worker: number): void {
    const open = this.offers.filter(({ takers }) => !takers.has(worker));
    const [leastHelped] = open.sort((a, b) => a.takers.size - b.takers.size);
    if (!leastHelped) return;
    leastHelped.takers.add(worker);
    this.doing[worker] = HELPING;
    this.pool.send(worker, { type: "runSharedWork", work: leastHelped.work });
  }
}
