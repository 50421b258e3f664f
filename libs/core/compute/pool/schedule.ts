import type { Report } from "./protocol.ts";

/** Receives the progress and the output of each job, by its index. */
export interface JobListener<Output> {
  onProgress(job: number, share: number): void;
  onDone(job: number, output: Output): void;
}

/** Work that a running job has offered to idle workers. */
interface Offer {
  readonly job: number;
  readonly work: unknown;
  readonly helpers: Set<number>;
}

/** Follows the jobs of a batch, and sends a worker that has none to help with another's. */
export class Schedule<Output> {
  private readonly idle = new Set<number>();
  private offers: Offer[] = [];
  private readonly endings: Report<Output>[] = [];
  /** How many jobs, from the first on, are done. */
  private done = 0;

  constructor(
    private readonly jobCount: number,
    private readonly listener: JobListener<Output>,
    private readonly sendToHelp: (worker: number, work: unknown) => void,
  ) {}

  /** Takes in a thread's report. Returns whether all jobs are done, and throws if one failed. */
  receive(worker: number, report: Report<Output>): boolean {
    if (report.type === "progress") {
      this.listener.onProgress(report.job, report.share);
    } else if (report.type === "shareWork") {
      this.offers.push({ job: report.job, work: report.work, helpers: new Set() });
    } else if (report.type === "idle") {
      this.idle.add(worker);
    } else {
      if (report.type === "done") this.listener.onDone(report.job, report.output);
      else if (report.job === undefined) throw report.error;
      this.endings[report.job!] = report;
      this.offers = this.offers.filter(({ job }) => job !== report.job);
    }
    this.lendIdleWorkers();
    return this.isFinished();
  }

  /** An error waits for the jobs before it, so that any number of threads report the same one. */
  private isFinished(): boolean {
    for (let ending; (ending = this.endings[this.done]); this.done++) {
      if (ending.type === "failed") throw ending.error;
    }
    return this.done === this.jobCount;
  }

  private lendIdleWorkers(): void {
    for (const worker of this.idle) {
      const open = this.offers.filter(({ helpers }) => !helpers.has(worker));
      const [leastHelped] = open.sort((a, b) => a.helpers.size - b.helpers.size);
      if (!leastHelped) continue;
      leastHelped.helpers.add(worker);
      this.idle.delete(worker);
      this.sendToHelp(worker, leastHelped.work);
    }
  }
}
