import { availableParallelism } from "node:os";
import type { Plan } from "@perspec/compiler";
import { Notices, type Warning } from "@perspec/diagnostics";
import type { LoadedExperiment } from "@perspec/loader";
import { type Engine, type Hooks, modelTimings, stopwatch } from "@perspec/loop";
import type { Outcome } from "./fit/do_job.ts";
import type { Evaluation } from "./fit/evaluate_run.ts";
import { leakWarnings } from "./leaks.ts";
import { type OpenData, openData } from "./open_data.ts";
import { evaluate, type Execution, fitOnAllRows } from "./pool/execute.ts";
import type { WorkerPool } from "./pool/pool.ts";
import { trialOf } from "./trial.ts";
import { hasManyJobs, hasShortJobs, isWorthThreads, looksLong, startWorkers } from "./workers.ts";
import type { Purpose } from "./workload.ts";

export interface LocalOptions {
  /** Nothing else runs on this thread, so for many short jobs it takes the place of one worker. */
  readonly ownsThread?: boolean;
}

/** The engine that works in this process, on so many worker threads. */
export function localEngine(workers?: number, { ownsThread }: LocalOptions = {}): Engine {
  /** Started before the user's code ran. They cannot be started again, so they last until exit. */
  let sealedPool: WorkerPool | undefined;

  /** Opens an experiment's data, gives `work` the threads that suit it, and locates its errors. */
  async function session<T>(
    experiment: LoadedExperiment,
    { signal, onProgress, onPlan }: Hooks,
    purpose: Purpose,
    isLong: (plan: Plan) => boolean,
    work: (data: OpenData, how: Execution) => Promise<T>,
  ): Promise<T> {
    const { host, registry, sources } = experiment;
    const mayUseThisThread = ownsThread && workers === undefined && !sealedPool &&
      purpose === "runs" && hasManyJobs(experiment.draft);
    let pool: WorkerPool | undefined;
    function usePool(): void {
      if (pool) return;
      pool = sealedPool ??
        startWorkers(host, mayUseThisThread ? availableParallelism() - 1 : workers);
      // A plugin that is only an object in this thread is out of the workers' reach.
      if (sources) pool.broadcast({ type: "plugins", sources });
    }
    try {
      if (workers !== undefined || (sources && looksLong(experiment.draft))) usePool();
      const data = await openData(experiment);
      signal?.throwIfAborted();
      if (sources && isLong(data.summary.plan)) usePool();
      const usesThisThread = mayUseThisThread && hasShortJobs(data.summary.plan, data.summary.rows);
      if (sources && pool && mayUseThisThread && !usesThisThread) {
        pool.send(pool.addWorker(), { type: "plugins", sources });
      }
      onPlan?.(data.summary);
      const how = { registry, pool: sources && pool, usesThisThread, signal, onProgress };
      return await work(data, how).catch(
        (error) => {
          throw data.located(error);
        },
      );
    } finally {
      if (pool !== sealedPool) pool?.close();
    }
  }

  return {
    name: "local",

    startSealedWorkers: (host) => (sealedPool = startWorkers(host, workers, true)).ready(),

    run(experiment, request) {
      const lap = stopwatch();
      const isLong = (plan: Plan): boolean => isWorthThreads(plan.pipelines, plan.loop.runs);
      return session(experiment, request, "runs", isLong, async (data, how) => {
        const read = lap();
        const { checkpointFolder, keepsModels, onNote } = request;
        const workload = { ...data.workload("runs"), keepsModels };
        const checkpoints = checkpointFolder === undefined
          ? undefined
          : (await import("./checkpoints/checkpoints.ts")).openCheckpoints(
            checkpointFolder,
            experiment,
            workload,
            onNote,
          );
        let leaks: Warning[] | undefined;
        const findLeaks = (first: Outcome): Warning[] =>
          leaks ??= leakWarnings(
            workload,
            experiment.registry,
            (first as Evaluation).details!.predictions,
          );
        const evaluations = await evaluate(
          workload,
          { ...how, onFirstOutcome: findLeaks },
          checkpoints,
        );
        const notes = new Notices().add(...evaluations.flatMap(([first]) => first.details!.notes));
        for (const note of notes.notes) onNote?.(note);
        const trial = await trialOf(
          data,
          experiment.registry,
          evaluations,
          findLeaks(evaluations[0][0]),
        );
        const models = evaluations.map((runs, i) =>
          modelTimings(workload.plan.pipelines[i].name, runs.map(({ timings }) => timings))
        );
        return { ...trial, timings: { read, models, total: read + lap() } };
      });
    },

    train(experiment, choose, hooks) {
      const isLong = (plan: Plan): boolean => isWorthThreads([plan.pipelines[choose(plan)]], 1);
      return session(
        experiment,
        hooks,
        "final fit",
        isLong,
        async ({ summary: { plan }, raw, workload }, how) => {
          const { fitted, ...facts } = await fitOnAllRows(workload("final fit"), choose(plan), how);
          const { localModel } = await import("./model/local_model.ts");
          return { ...facts, model: localModel(plan, experiment.registry, raw, fitted) };
        },
      );
    },
  };
}
