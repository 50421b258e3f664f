import { pluginsOf } from "@perspec/dsl";
import { UserError } from "@perspec/plugin";
import { type Cluster, notOnSpark, runOnSpark, type SparkJob, trainOnSpark } from "@perspec/spark";
import type { Engine, Hooks } from "./engine.ts";
import { type LoadedExperiment, loadExperiment, specFor } from "./load_experiment.ts";

/** The engine that hands the work to Apache Spark, by way of `spark-submit`. */
export function sparkEngine(cluster: Cluster): Engine {
  function jobOf({ draft }: LoadedExperiment, { signal, onProgress, onBriefing }: Hooks): SparkJob {
    return { ...cluster, draft, signal, onProgress, onPrepared: onBriefing };
  }

  return {
    name: "spark",

    // Plugins are refused unloaded, because this process has kept the right to start others.
    async load(path, settings) {
      const spec = await specFor(path, settings);
      const problems = pluginsOf(spec).map(({ place }) => ({ ...notOnSpark("plugins"), place }));
      if (problems.length > 0) throw new UserError(problems);
      return loadExperiment(spec);
    },

    async run(experiment, hooks) {
      const { plan, rows, pipelines } = await runOnSpark(
        jobOf(experiment, hooks),
        experiment.registry,
      );
      return {
        plan,
        rows,
        pipelines: pipelines.map(({ curves, ...rest }) => ({ ...rest, curves: () => curves })),
      };
    },

    train: (experiment, choose, hooks) =>
      trainOnSpark(jobOf(experiment, hooks), experiment.registry, choose),
  };
}
