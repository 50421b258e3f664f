import process from "node:process";
import { Worker } from "node:worker_threads";
import { messageOf } from "@perspec/diagnostics";
import {
  deserializeError,
  envelop,
  type Envelope,
  type JobQueue,
  type Order,
  type Reply,
  type Report,
  type SerializedError,
} from "./protocol.ts";

/** A worker thread ended, or threw where nothing could catch it. */
export class WorkerError extends Error {
  override readonly name = "WorkerError";
}

interface PoolListener {
  onReady?(): void;
  receive?(worker: number, report: Report): void;
  fail(error: WorkerError): void;
}

/** A job's arrays are freed only when the young objects are collected, so that must happen often. */
const LIMITS = { maxYoungGenerationSizeMb: 6 };

/** Node would apply this flag of the parent's to a worker's entry file, and reject that. */
function workerFlags(): { execArgv?: string[] } {
  return process.execArgv.some((flag) => flag.startsWith("--input-type")) ? { execArgv: [] } : {};
}

/** Worker threads whose entry module calls `serveJobs`. `runJobs` gives them work. */
export class WorkerPool {
  private readonly workers: Worker[] = [];
  private setup?: Order;
  private batch = 0;
  private listener?: PoolListener;
  private failure?: WorkerError;

  constructor(private readonly entry: URL, private readonly workerData?: unknown) {}

  get size(): number {
    return this.workers.length;
  }

  /** Starts workers until there are so many. */
  grow(size: number): this {
    const options = { workerData: this.workerData, resourceLimits: LIMITS, ...workerFlags() };
    for (let index = this.size; index < size; index++) {
      this.workers.push(
        new Worker(this.entry, options)
          .on("message", ([reply]: Envelope<Reply>) => this.onReply(index, reply))
          .on("messageerror", (error) => this.onExit(messageOf(error)))
          .on("error", (error) => this.onExit(messageOf(error)))
          .on("exit", (status) => this.onExit(`it ended with status ${status}`)),
      );
      if (this.setup) this.send(index, this.setup);
    }
    return this;
  }

  /** Resolves once every worker has started. Call it before anything else is awaited. */
  ready(): Promise<void> {
    let waiting = this.size;
    return new Promise((resolve, fail) =>
      this.listen({ fail, onReady: () => --waiting === 0 && resolve() })
    );
  }

  /** Tells every worker, and any that starts later, what to load while it waits for jobs. */
  setUp(setup: unknown): this {
    this.setup = { type: "setUp", setup };
    for (const worker of this.workers.keys()) this.send(worker, this.setup);
    return this;
  }

  /** Starts a batch, in which the first `maxAtOnce` workers claim jobs. */
  start(input: unknown, queue: JobQueue, maxAtOnce: number, listener: PoolListener): void {
    const batch = ++this.batch;
    for (const worker of this.workers.keys()) {
      this.send(worker, { type: "start", batch, input, ...worker < maxAtOnce && { queue } });
    }
    this.listen(listener);
  }

  sendToHelp(worker: number, work: unknown): void {
    this.send(worker, { type: "help", batch: this.batch, work });
  }

  /** Ends the workers, whatever they are doing. */
  close(): void {
    this.listener = undefined;
    for (const worker of this.workers) void worker.terminate();
  }

  /** A worker that died before now is reported at once. */
  private listen(listener: PoolListener): void {
    this.listener = listener;
    if (this.failure) listener.fail(this.failure);
  }

  private send(worker: number, order: Order): void {
    this.workers[worker].postMessage(envelop(order));
  }

  private onReply(worker: number, reply: Reply): void {
    if (reply === "ready") return this.listener?.onReady?.();
    const { batch, report } = reply;
    if (batch !== this.batch) return;
    this.listener?.receive?.(
      worker,
      report.type === "failed"
        ? { ...report, error: deserializeError(report.error as SerializedError) }
        : report,
    );
  }

  private onExit(cause: string): void {
    this.failure ??= new WorkerError(`A worker thread died: ${cause}`);
    this.listener?.fail(this.failure);
  }
}
