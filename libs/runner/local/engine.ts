import type { Plan } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import type { LoadedExperiment } from "@perspec/loader";
import { curvesOf } from "@perspec/metrics";
import type { Engine, Hooks } from "../engine.ts";
import { evaluate, type Execution, fitOnAllRows } from "../execute.ts";
import type { WorkerPool } from "../pool.ts";
import { answersCsv } from "../predictions_csv.ts";
import { prepare, type Prepared } from "./prepare.ts";
import { isWorthThreads, startWorkers } from "./workers.ts";

/** The engine that works in this process, on so many worker threads. */
export function localEngine(workers?: number): Engine {
  /** Prepares an experiment, lends `work` the threads that suit it, and places its errors. */
  async function session<T>(
    experiment: LoadedExperiment,
    { signal, onProgress, onPlan }: Hooks,
    isLong: (plan: Plan) => boolean,
    work: (prepared: Prepared, how: Execution) => Promise<T>,
  ): Promise<T> {
    let pool: WorkerPool | undefined;
    try {
      if (workers !== undefined) pool = startWorkers(experiment, workers);
      const prepared = await prepare(experiment);
      signal?.throwIfAborted();
      if (isLong(prepared.summary.plan)) pool ??= startWorkers(experiment);
      onPlan?.(prepared.summary);
      return await work(prepared, { registry: experiment.registry, pool, signal, onProgress })
        .catch((error) => {
          throw error instanceof UserError ? prepared.placed(error) : error;
        });
    } finally {
      pool?.close();
    }
  }

  return {
    name: "local",

    run: (experiment, hooks) =>
      session(
        experiment,
        hooks,
        (plan) => isWorthThreads(plan.pipelines, plan.loop.runs),
        async ({ summary: { plan, rows }, workload }, how) => {
          const models = (await evaluate(workload("runs"), how)).map((runs, i) => ({
            name: plan.pipelines[i].name,
            runs: runs.map(({ record }) => record),
            answers: runs[0].answers!,
          }));
          return {
            plan,
            rows,
            pipelines: models.map(({ runs, answers }) => ({
              runs,
              samples: answers.samples,
              curves: () => curvesOf(answers.scored),
            })),
            predictions: () => answersCsv(plan.label.classes, models),
          };
        },
      ),

    train: (experiment, choose, hooks) =>
      session(
        experiment,
        hooks,
        (plan) => isWorthThreads([plan.pipelines[choose(plan)]], 1),
        async ({ summary: { plan }, workload }, how) =>
          await fitOnAllRows(workload("final fit"), choose(plan), how),
      ),
  };
}
