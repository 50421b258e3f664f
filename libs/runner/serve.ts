import { parentPort } from "node:worker_threads";
import { modelLookup, type Registry, withPluginContext } from "@perspec/plugin";
import { Table } from "@perspec/table";
import { doJob, jobContextFor } from "./do_job.ts";
import type { JobContext, PoolHandle } from "./fit_pipeline.ts";
import { type Envelope, type Order, type Report, seal, toFailure } from "./protocol.ts";

const PROGRESS_INTERVAL_MS = 100;

function report(message: Report): void {
  parentPort!.postMessage(seal(message));
}

function poolHandleOf(threads: number): PoolHandle {
  let reportedAt = performance.now();
  return {
    threads,
    shareWork: (offer) => report({ type: "shareWork", offer }),
    progress(share) {
      if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = performance.now();
      report({ type: "progress", share });
    },
  };
}

function runSharedWork({ workload, registry }: JobContext, pipeline: number, offer: unknown): void {
  const { name } = workload.plan.pipelines[pipeline].model;
  withPluginContext({ kind: "model", name }, undefined, () => {
    const model = registry.get("model", name);
    (model.runSharedWork ?? model.assist)?.call(model, offer, modelLookup(registry));
  });
}

/** The life of a worker thread: it obeys the pool, once its plugins have loaded. */
export function serveJobs(loading: Promise<Registry>): void {
  let bench: JobContext;

  function obey(order: Order, registry: Registry): void {
    if (order.type === "load") {
      const table = Table.fromShared(order.workload.table);
      bench = jobContextFor({ ...order.workload, table }, registry);
    } else if (order.type === "job") {
      report({ type: "done", outcome: doJob(bench, order.job, poolHandleOf(order.threads)) });
    } else {
      runSharedWork(bench, order.pipeline, order.offer);
      report({ type: "idle" });
    }
  }

  parentPort!.on("message", ([order]: Envelope<Order>) => {
    loading
      .then((registry) => obey(order, registry))
      .catch((thrown) => report({ type: "failed", failure: toFailure(thrown) }));
  });
}
