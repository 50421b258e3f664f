import { type Note, UserError } from "@perspec/diagnostics";
import { listPlugins } from "@perspec/dsl";
import { type LoadedExperiment, loadPlanned } from "@perspec/loader";
import {
  type Engine,
  fitFinal,
  type Hooks,
  type Purpose,
  type RunRequest,
  stopwatch,
} from "@perspec/loop";
import { type OpenData, openData } from "./data/open_data.ts";
import { DriverProcess } from "./driver_process.ts";
import { RowLocator } from "./row_locator.ts";
import { runExperiment } from "./run_experiment.ts";
import { modelMaker } from "./saved_model.ts";
import type { Cluster } from "./spark_submit.ts";
import { assertSupported, notOnSpark } from "./unsupported.ts";

const TICK_MS = 250;

function rejectPredictionFlags({ keep, allPredictions }: RunRequest): void {
  const flags = [...keep ? ["--keep"] : [], ...allPredictions ? ["--all-predictions"] : []];
  if (flags.length === 0) return;
  throw new UserError(flags.map((flag) => ({
    ...notOnSpark(flag),
    hint: "It writes no predictions.csv, because the rows stay on the cluster. Remove the flag, " +
      "or run without --engine spark.",
  })));
}

/** The engine that hands the work to Apache Spark, by way of `spark-submit`. */
export function sparkEngine(cluster: Cluster): Engine {
  /** Starts Spark, lends it to `work` with the data read, and ends it whatever happens. */
  async function session<T>(
    { resolved, registry }: LoadedExperiment,
    purpose: Purpose,
    { signal, onProgress, onPlan }: Hooks,
    work: (data: OpenData, onFit: () => void) => Promise<T>,
  ): Promise<T> {
    assertSupported(resolved, purpose);
    const driver = new DriverProcess(cluster, signal);
    const locator = new RowLocator(resolved);
    let [fitsDone, fits] = [0, 1];
    // Spark may be silent for minutes, so progress is reported at fixed intervals.
    const clock = setInterval(
      () => onProgress?.({ fitsDone, fits, share: fitsDone / fits }),
      TICK_MS,
    );
    try {
      const data = await openData(driver, resolved, purpose, locator);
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

    // Plugins are rejected before they load, because this process may still start subprocesses.
    checkSpec(spec) {
      const problems = listPlugins(spec).map(({ location }) => ({
        ...notOnSpark("plugins"),
        location,
      }));
      if (problems.length > 0) throw new UserError(problems);
    },

    run(experiment, request) {
      rejectPredictionFlags(request);
      const lap = stopwatch();
      return session(experiment, "runs", request, async (data, onFit) => {
        const read = lap();
        const { models, ...measured } = await runExperiment(data, { ...request, onFit });
        return { ...measured, timings: { read, models, total: read + lap() } };
      });
    },

    train: (experiment, choose, hooks) =>
      session(experiment, "final fit", hooks, async (data) => {
        const { context, context: { plan } } = data;
        const { fitted, summary } = await fitFinal(context, plan.pipelines[choose(plan)]);
        return { ...summary, model: await (await modelMaker(data))(fitted) };
      }),
  };
}
