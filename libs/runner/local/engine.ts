import type { Plan } from "@perspec/compiler";
import { Notices } from "@perspec/diagnostics";
import type { LoadedExperiment } from "@perspec/loader";
import type { Engine, Hooks } from "../engine.ts";
import { localModel } from "../model/local_model.ts";
import { evaluate, type Execution, fitOnAllRows } from "../pool/execute.ts";
import type { WorkerPool } from "../pool/pool.ts";
import { modelTimings, stopwatch } from "../timings.ts";
import { type OpenData, openData } from "./open_data.ts";
import { trialOf } from "./trial.ts";
import { isWorthThreads, looksLong, startWorkers } from "./workers.ts";

/** The engine that works in this process, on so many worker threads. */
export function localEngine(workers?: number): Engine {
  /** Started before the user's code ran. They cannot be started again, so they last until exit. */
  let sealedPool: WorkerPool | undefined;

  /** Opens an experiment's data, gives `work` the threads that suit it, and locates its errors. */
  async function session<T>(
    experiment: LoadedExperiment,
    { signal, onProgress, onPlan }: Hooks,
    isLong: (plan: Plan) => boolean,
    work: (data: OpenData, how: Execution) => Promise<T>,
  ): Promise<T> {
    const { host, registry, sources } = experiment;
    let pool: WorkerPool | undefined;
    function usePool(): void {
      if (pool) return;
      pool = sealedPool ?? startWorkers(host, workers);
      // A plugin that is only an object in this thread is out of the workers' reach.
      if (sources) pool.broadcast({ type: "plugins", sources });
    }
    try {
      if (workers !== undefined || (sources && looksLong(experiment.draft))) usePool();
      const data = await openData(experiment);
      signal?.throwIfAborted();
      if (sources && isLong(data.summary.plan)) usePool();
      onPlan?.(data.summary);
      return await work(data, { registry, pool: sources && pool, signal, onProgress }).catch(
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
      return session(experiment, request, isLong, async (data, how) => {
        const read = lap();
        const { checkpointFolder, keepsModels, onNote } = request;
        const workload = { ...data.workload("runs"), keepsModels };
        const checkpoints = checkpointFolder === undefined
          ? undefined
          : (await import("../checkpoints/checkpoints.ts")).openCheckpoints(
            checkpointFolder,
            experiment,
            workload,
            onNote,
          );
        const evaluations = await evaluate(workload, how, checkpoints);
        const notes = new Notices().add(...evaluations.flatMap(([first]) => first.details!.notes));
        for (const note of notes.notes) onNote?.(note);
        const trial = trialOf(data, workload, experiment.registry, evaluations);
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
        isLong,
        async ({ summary: { plan }, raw, workload }, how) => {
          const { fitted, ...facts } = await fitOnAllRows(workload("final fit"), choose(plan), how);
          return { ...facts, model: localModel(plan, experiment.registry, raw, fitted) };
        },
      );
    },
  };
}
