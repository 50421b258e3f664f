import { parentPort } from "node:worker_threads";
import { loadPlanned, type PluginSources } from "@perspec/loader/worker";
import { modelLookup, type Registry, withPluginContext } from "@perspec/plugin";
import { Table } from "@perspec/table";
import { useKernelLoops } from "@perspec/table/kernel";
import { doJob, jobContextFor } from "../fit/do_job.ts";
import type { JobContext, PoolHandle } from "../fit/fit_pipeline.ts";
import { claimJobs } from "./claimed_jobs.ts";
import {
  envelop,
  type Envelope,
  type Order,
  type Report,
  type SharedWork,
  toFailure,
} from "./protocol.ts";

const PROGRESS_INTERVAL_MS = 100;

function report(message: Report): void {
  parentPort!.postMessage(envelop(message));
}

function poolHandleOf(threads: number): PoolHandle {
  let reportedAt = performance.now();
  return {
    threads,
    shareWork: (model, job) => report({ type: "shareWork", work: { model, job } }),
    progress(share) {
      if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = performance.now();
      report({ type: "progress", share });
    },
  };
}

function runSharedWork({ registry }: JobContext, { model: name, job }: SharedWork): void {
  const model = registry.get("model", name);
  withPluginContext(
    model,
    undefined,
    () => (model.runSharedWork ?? model.assist)?.call(model, job, modelLookup(registry)),
  );
}

/** The main loop of a worker thread. An error in loading is reported by the first job. */
export function serveJobs(loadRegistry: (sources: PluginSources) => Promise<Registry>): void {
  let registry: Promise<Registry>;
  let context: Promise<JobContext>;
  useKernelLoops();

  async function load({ workload }: Extract<Order, { type: "load" }>): Promise<JobContext> {
    await loadPlanned(workload.plan, await registry);
    return jobContextFor({ ...workload, table: Table.fromShared(workload.table) }, await registry);
  }

  async function work(order: Exclude<Order, { type: "plugins" | "load" }>): Promise<void> {
    if (order.type === "job") {
      report({
        type: "done",
        outcome: await doJob(await context, order.job, poolHandleOf(order.threads)),
      });
    } else if (order.type === "claimJobs") {
      for await (const result of claimJobs(context, order.queue)) {
        report({
          type: "claimed",
          result: "failure" in result ? { ...result, failure: toFailure(result.failure) } : result,
        });
      }
    } else {
      runSharedWork(await context, order.work);
      report({ type: "idle" });
    }
  }

  parentPort!.on("message", ([order]: Envelope<Order>) => {
    if (order.type === "plugins") (registry = loadRegistry(order.sources)).catch(() => {});
    else if (order.type === "load") (context = load(order)).catch(() => {});
    else work(order).catch((thrown) => report({ type: "failed", failure: toFailure(thrown) }));
  });
  report({ type: "ready" });
}
