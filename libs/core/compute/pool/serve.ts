import { parentPort } from "node:worker_threads";
import { claimJobs, type JobRunner } from "./claim_jobs.ts";
import {
  envelop,
  type Envelope,
  type JobQueue,
  type Order,
  type Reply,
  type Report,
  serializeError,
} from "./protocol.ts";

function reply(message: Reply): void {
  parentPort!.postMessage(envelop(message));
}

/**
 * The main loop of a worker thread. `setUp` gets what `WorkerPool.setUp` sent, and `createRunner`
 * gets its result and the input of a batch. An error in either is reported by the next job.
 */
export function serveJobs<Setup, Loaded, Input, Job>(
  setUp: (setup: Setup) => Promise<Loaded>,
  createRunner: (loaded: Loaded, input: Input) => Promise<JobRunner<Job>>,
): void {
  let loaded: Promise<Loaded>;
  let runner: Promise<JobRunner<Job>>;

  async function work(order: Exclude<Order, { type: "setUp" }>): Promise<void> {
    const report = (report: Report): void =>
      reply({
        batch: order.batch,
        report: report.type === "failed"
          ? { ...report, error: serializeError(report.error) }
          : report,
      });
    try {
      if (order.type === "help") (await runner).help(order.work);
      else if (order.queue) await claimJobs(order.queue as JobQueue<Job>, runner, report);
      report({ type: "idle" });
    } catch (error) {
      report({ type: "failed", error });
    }
  }

  parentPort!.on("message", ([order]: Envelope<Order>) => {
    if (order.type === "setUp") return void (loaded = setUp(order.setup as Setup)).catch(() => {});
    if (order.type === "start") {
      runner = loaded.then((found) => createRunner(found, order.input as Input));
      runner.catch(() => {});
    }
    void work(order);
  });
  reply("ready");
}
