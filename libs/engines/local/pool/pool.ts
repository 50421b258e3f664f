import process from "node:process";
import { Worker } from "node:worker_threads";
import { messageOf } from "@perspec/diagnostics";
import { envelop, type Envelope, type Order, type Report } from "./protocol.ts";

/** A worker thread ended, or threw where nothing could catch it. */
export class WorkerError extends Error {
  override readonly name = "WorkerError";
}

export interface PoolListener {
  onReport(worker: number, report: Report): void;
  onExit(error: WorkerError): void;
}

/** What a worker is started with. */
export interface WorkerSetting {
  /** It opens the native kernel before it is ready, and gives up FFI before it loads a plugin. */
  readonly sealed: boolean;
}

/** A run's arrays are freed only when the young objects are collected, so that must happen often. */
const LIMITS = { maxYoungGenerationSizeMb: 6 };

/** Node would apply this flag of the parent's to a worker's entry file, and reject that. */
function workerFlags(): { execArgv?: string[] } {
  return process.execArgv.some((flag) => flag.startsWith("--input-type")) ? { execArgv: [] } : {};
}

/** Worker threads that run `serveJobs`. They start at once, so they can load while data is read. */
export class WorkerPool {
  private readonly workers: Worker[] = [];
  private listener?: PoolListener;
  private failure?: WorkerError;

  constructor(private readonly entry: URL, private readonly setting: WorkerSetting, size: number) {
    while (this.size < size) this.addWorker();
  }

  get size(): number {
    return this.workers.length;
  }

  /** Starts one more worker, and returns its index. */
  addWorker(): number {
    const index = this.size;
    const options = { workerData: this.setting, resourceLimits: LIMITS, ...workerFlags() };
    this.workers.push(
      new Worker(this.entry, options)
        .on("message", ([report]: Envelope<Report>) => this.listener?.onReport(index, report))
        .on("messageerror", (error) => this.onWorkerExit(messageOf(error)))
        .on("error", (error) => this.onWorkerExit(messageOf(error)))
        .on("exit", (status) => this.onWorkerExit(`it ended with status ${status}`)),
    );
    return index;
  }

  /** Resolves once every worker has started. Call it before anything else is awaited. */
  ready(): Promise<void> {
    let waiting = this.size;
    return new Promise((resolve, onExit) =>
      this.listen({ onExit, onReport: () => --waiting === 0 && resolve() })
    );
  }

  /** A worker that died before now is reported at once. */
  listen(listener: PoolListener): void {
    this.listener = listener;
    if (this.failure) listener.onExit(this.failure);
  }

  send(worker: number, order: Order): void {
    this.workers[worker].postMessage(envelop(order));
  }

  broadcast(order: Order): void {
    for (let worker = 0; worker < this.size; worker++) this.send(worker, order);
  }

  /** Ends the workers, whatever they are doing. */
  close(): void {
    this.listener = undefined;
    for (const worker of this.workers) void worker.terminate();
  }

  private onWorkerExit(cause: string): void {
    this.failure ??= new WorkerError(`A worker thread died: ${cause}`);
    this.listener?.onExit(this.failure);
  }
}
