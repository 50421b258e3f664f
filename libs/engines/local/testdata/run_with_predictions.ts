import { openExperiment } from "@perspec/api/host";
import { csvRows } from "@perspec/api/testing";
import { judgeMeasurements } from "@perspec/loop";
import { localEngine } from "../mod.ts";

/** Like `run` with `--set` settings. It also gives the rows of predictions.csv, and the timings. */
export async function runWithPredictions(experiment, ...settings) {
  const loaded = await openExperiment(experiment, settings);
  const measured = await localEngine().run(loaded, {});
  return {
    ...await judgeMeasurements(measured, loaded.registry),
    predictions: csvRows([...measured.predictions()].join("")),
    timings: measured.timings,
  };
}
