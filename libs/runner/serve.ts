import { parentPort } from "node:worker_threads";
import type { Registry } from "@perspec/plugin";
import { Table } from "@perspec/table";
import { blame } from "./blame.ts";
import { benchFor, doJob } from "./do_job.ts";
import type { Bench, Crew } from "./fit_pipeline.ts";
import { type Envelope, type Order, type Report, seal, toFailure } from "./protocol.ts";

const PROGRESS_INTERVAL_MS = 100;

function report(message: Report): void {
  parentPort!.postMessage(seal(message));
}

function crewOf(threads: number): Crew {
  let reportedAt = performance.now();
  return {
    threads,
    recruit: (offer) => report({ type: "recruit", offer }),
    progress(share) {
      if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = performance.now();
      report({ type: "progress", share });
    },
  };
}

function assist({ workload, registry }: Bench, pipeline: number, offer: unknown): void {
  const { name } = workload.plan.pipelines[pipeline].model;
  blame({ kind: "model", name }, undefined, () => registry.get("model", name).assist?.(offer));
}

/** The life of a worker thread: it obeys the pool, once its plugins have loaded. */
export function serveJobs(loading: Promise<Registry>): void {
  let bench: Bench;

  function obey(order: Order, registry: Registry): void {
    if (order.type === "load") {
      const table = Table.fromShared(order.workload.table);
      bench = benchFor({ ...order.workload, table }, registry);
    } else if (order.type === "job") {
      report({ type: "done", outcome: doJob(bench, order.job, crewOf(order.threads)) });
    } else {
      assist(bench, order.pipeline, order.offer);
      report({ type: "idle" });
    }
  }

  parentPort!.on("message", ([order]: Envelope<Order>) => {
    loading
      .then((registry) => obey(order, registry))
      .catch((thrown) => report({ type: "failed", failure: toFailure(thrown) }));
  });
}
