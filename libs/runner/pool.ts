import { Worker } from "node:worker_threads";
import { messageOf } from "@perspec/diagnostics";
import { type Envelope, type Order, type Report, seal } from "./protocol.ts";

/** A worker thread ended, or threw where nothing could catch it. */
export class WorkerError extends Error {
  override readonly name = "WorkerError";
}

export interface PoolListener {
  report(worker: number, report: Report): void;
  death(error: WorkerError): void;
}

/** Worker threads that run `serveJobs`. They start at once, so they can load while data is read. */
export class WorkerPool {
  private readonly workers: Worker[];
  private listener?: PoolListener;
  private death?: WorkerError;

  constructor(entry: URL, workerData: unknown, readonly size: number) {
    this.workers = Array.from({ length: size }, (_, index) =>
      new Worker(entry, { workerData })
        .on("message", ([report]: Envelope<Report>) => this.listener?.report(index, report))
        .on("messageerror", (error) => this.onWorkerExit(messageOf(error)))
        .on("error", (error) => this.onWorkerExit(messageOf(error)))
        .on("exit", (status) => this.onWorkerExit(`it ended with status ${status}`)));
  }

  /** A worker that died before now is reported at once. */
  listen(listener: PoolListener): void {
    this.listener = listener;
    if (this.death) listener.death(this.death);
  }

  send(worker: number, order: Order): void {
    this.workers[worker].postMessage(seal(order));
  }

  /** Ends the workers, whatever they are doing. */
  close(): void {
    this.listener = undefined;
    for (const worker of this.workers) void worker.terminate();
  }

  private onWorkerExit(cause: string): void {
    this.death ??= new WorkerError(`A worker thread died: ${cause}`);
    this.listener?.death(this.death);
  }
}
