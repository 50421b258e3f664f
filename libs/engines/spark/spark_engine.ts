import { type Note, UserError } from "@perspec/diagnostics";
import { pluginsOf } from "@perspec/dsl";
import { type LoadedExperiment, loadPlanned } from "@perspec/loader";
import type { Purpose } from "@perspec/local";
import { type Engine, type Hooks, stopwatch } from "@perspec/loop";
import { type OpenData, openData } from "./data/open_data.ts";
import { DriverProcess } from "./driver_process.ts";
import { fitTuned } from "./fit/fit_tuned.ts";
import { modelMaker } from "./fit/saved_model.ts";
import { RowLocator } from "./row_locator.ts";
import { runTrial } from "./run_trial.ts";
import type { Cluster } from "./spark_submit.ts";
import { assertSupported, notOnSpark } from "./unsupported.ts";

const TICK_MS = 250;

/** The engine that hands the work to Apache Spark, by way of `spark-submit`. */
export function sparkEngine(cluster: Cluster): Engine {
  /** Starts Spark, lends it to `work` with the data read, and ends it whatever happens. */
  async function session<T>(
    { draft, registry }: LoadedExperiment,
    purpose: Purpose,
    { signal, onProgress, onPlan }: Hooks,
    work: (data: OpenData, onFit: () => void) => Promise<T>,
  ): Promise<T> {
    assertSupported(draft, purpose);
    const driver = new DriverProcess(cluster, signal);
    const locator = new RowLocator(draft);
    let [fitsDone, fits] = [0, 1];
    // Spark may be silent for minutes, so progress is told by the clock, and not only as it changes.
    const clock = setInterval(
      () => onProgress?.({ fitsDone, fits, share: fitsDone / fits }),
      TICK_MS,
    );
    try {
      const data = await openData(driver, draft, purpose, locator);
      const { plan, notes } = data.summary;
      await loadPlanned(plan, registry);
      if (purpose === "runs") fits = plan.loop.runs * plan.pipelines.length;
      const { log } = driver;
      const note: Note = {
        severity: "note",
        code: "spark-log",
        data: { log },
        message: `Spark's log is ${log}`,
      };
      onPlan?.({ ...data.summary, notes: [...notes, note] });
      return await work(data, () => fitsDone++);
    } catch (error) {
      throw locator.located(error);
    } finally {
      clearInterval(clock);
      await driver.close();
    }
  }

  return {
    name: "spark",

    // Plugins are rejected unloaded, because this process has kept the right to start others.
    checkSpec(spec) {
      const problems = pluginsOf(spec).map(({ location }) => ({
        ...notOnSpark("plugins"),
        location,
      }));
      if (problems.length > 0) throw new UserError(problems);
    },

    run(experiment, request) {
      const lap = stopwatch();
      return session(experiment, "runs", request, async (data, onFit) => {
        const read = lap();
        const { times: models, ...trial } = await runTrial(data, onFit);
        return { ...trial, timings: { read, models, total: read + lap() } };
      });
    },

    train: (experiment, choose, hooks) =>
      session(experiment, "final fit", hooks, async (data) => {
        const { workload, workload: { plan } } = data;
        const fitted = await fitTuned(workload, plan.pipelines[choose(plan)], {
          train: workload.data,
        });
        const { stages, stages: { training }, history, tuned, warnings } = fitted;
        const model = await (await modelMaker(data))(fitted);
        return {
          model,
          rows: training.frame.rows,
          skipped: stages.skipped(training),
          history,
          tuned,
          warnings,
        };
      }),
  };
}
