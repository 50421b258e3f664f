import { UserError } from "@perspec/diagnostics";
import { pluginsOf } from "@perspec/dsl";
import type { LoadedExperiment } from "@perspec/loader";
import type { Engine, Hooks } from "@perspec/runner";
import { runOnSpark, type SparkJob, trainOnSpark } from "./job.ts";
import type { Cluster } from "./spark_submit.ts";
import { notOnSpark } from "./unsupported.ts";

/** The engine that hands the work to Apache Spark, by way of `spark-submit`. */
export function sparkEngine(cluster: Cluster): Engine {
  function jobOf({ draft }: LoadedExperiment, { signal, onProgress, onPlan }: Hooks): SparkJob {
    return { ...cluster, draft, signal, onProgress, onPrepared: onPlan };
  }

  return {
    name: "spark",

    // Plugins are refused unloaded, because this process has kept the right to start others.
    checkSpec(spec) {
      const problems = pluginsOf(spec).map(({ location }) => ({
        ...notOnSpark("plugins"),
        location,
      }));
      if (problems.length > 0) throw new UserError(problems);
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
