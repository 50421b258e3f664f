import type { Outcome } from "./do_job.ts";
import type { WorkerPool } from "./pool.ts";
import { fromFailure, type Report } from "./protocol.ts";
import type { Job } from "./workload.ts";

/** A fit that idle workers may join. */
interface Offer {
  readonly job: number;
  readonly offer: unknown;
  readonly takers: Set<number>;
}

/** Hears how far a job is. */
export type Tracker = (job: number, share: number | "done") => void;

const IDLE = -1;
const ASSISTING = -2;

/** Deals jobs to workers in order, and sends a worker that has none to help with another's fit. */
export class Schedule {
  private readonly outcomes: Outcome[] = [];
  /** For each worker: the index of its job, `IDLE` or `ASSISTING`. */
  private readonly doing: number[];
  private offers: Offer[] = [];
  private next = 0;
  private failure?: { readonly job: number; readonly error: Error };

  constructor(
    private readonly pool: Pick<WorkerPool, "size" | "send">,
    private readonly jobs: readonly Job[],
    private readonly mostAtOnce: number,
    private readonly track: Tracker,
  ) {
    this.doing = new Array(pool.size).fill(IDLE);
  }

  /** Gives every idle worker something to do, if there is something. */
  deal(): void {
    this.doing.forEach((task, worker) => {
      if (task !== IDLE || this.failure) return;
      if (this.next < this.jobs.length && this.running().length < this.mostAtOnce) {
        this.doing[worker] = this.next;
        this.pool.send(worker, {
          type: "job",
          job: this.jobs[this.next++],
          threads: this.pool.size,
        });
      } else {
        this.sendToAssist(worker);
      }
    });
  }

  /** Takes in a worker's report. Returns the outcomes once all are in; throws if a job failed. */
  hear(worker: number, report: Report): Outcome[] | undefined {
    const job = this.doing[worker];
    if (report.type === "progress") {
      this.track(job, report.share);
    } else if (report.type === "shareWork") {
      this.offers.push({ job, offer: report.offer, takers: new Set() });
    } else {
      this.doing[worker] = IDLE;
      this.offers = this.offers.filter((offer) => offer.job !== job);
    }
    if (report.type === "done") {
      this.outcomes[job] = report.outcome;
      this.track(job, "done");
    } else if (report.type === "failed" && job < (this.failure?.job ?? Infinity)) {
      this.failure = { job, error: fromFailure(report.failure) };
    }
    this.deal();
    return this.verdict();
  }

  /** An error waits for the jobs before it, so that any number of workers report the same one. */
  private verdict(): Outcome[] | undefined {
    const { failure } = this;
    const running = this.running();
    if (failure && running.every((job) => job > failure.job)) throw failure.error;
    return this.next === this.jobs.length && running.length === 0 ? this.outcomes : undefined;
  }

  private running(): number[] {
    return this.doing.filter((task) => task >= 0);
  }

  private sendToAssist(worker: number): void {
    const open = this.offers.filter(({ takers }) => !takers.has(worker));
    const [neediest] = open.sort((a, b) => a.takers.size - b.takers.size);
    if (!neediest) return;
    neediest.takers.add(worker);
    this.doing[worker] = ASSISTING;
    const { pipeline } = this.jobs[neediest.job];
    this.pool.send(worker, { type: "runSharedWork", pipeline, offer: neediest.offer });
  }
}
