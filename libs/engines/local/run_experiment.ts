import { Notices, type Warning } from "@perspec/diagnostics";
import type { LoadedExperiment } from "@perspec/loader";
import { type Measurements, modelTimings, type RunRequest, type Timings } from "@perspec/loop";
import { computeCurves } from "@perspec/metrics";
import type { OpenData } from "./data/open_data.ts";
import { executeRuns, type Execution } from "./jobs/execute.ts";
import type { FirstRunDetails } from "./jobs/job.ts";
import { findLeaks } from "./leaks.ts";
import { predictionsCsv } from "./predictions_csv.ts";

async function compareTestFile(
  { summary: { plan }, raw, test }: OpenData,
  firstRuns: readonly FirstRunDetails[],
): Promise<Warning[]> {
  if (!test) return [];
  const { testFileWarnings } = await import("./data/test_file.ts");
  const notices = firstRuns.flatMap(({ testNotices }) => testNotices);
  return testFileWarnings(plan, raw.table, test.table, notices);
}

/** Every run of every pipeline, and then the checks that need the rows. */
export async function runExperiment(
  experiment: LoadedExperiment,
  opened: OpenData,
  { checkpointFolder, keepsModels, onNote }: RunRequest,
  how: Execution,
): Promise<Measurements & Pick<Timings, "models">> {
  const { registry } = experiment;
  const { summary: { plan, rows }, raw } = opened;
  const data = { ...opened.dataFor("runs"), keepsModels };
  const checkpoints = checkpointFolder === undefined
    ? undefined
    : (await import("./checkpoints/checkpoints.ts"))
      .openCheckpoints(checkpointFolder, experiment, data, onNote);

  const outputs = await executeRuns(data, how, checkpoints);

  const firstRuns = outputs.map(([first]) => first.details!);
  for (const note of new Notices().add(...firstRuns.flatMap(({ notes }) => notes)).notes) {
    onNote?.(note);
  }
  const leaks = await findLeaks(data, registry, firstRuns[0].predictions);
  const saving = keepsModels ? await import("./model/local_model.ts") : undefined;
  const names = plan.pipelines.map(({ name }) => name);
  return {
    plan,
    rows,
    pipelines: firstRuns.map(({ predictions, descriptions, fitted }, i) => ({
      runs: outputs[i].map(({ record }) => record),
      samples: predictions.samples,
      descriptions,
      curves: () => computeCurves(predictions.scored),
      model: saving && (() => saving.localModel(plan, registry, raw, fitted!)),
    })),
    warnings: [...leaks, ...await compareTestFile(opened, firstRuns)],
    predictions: () =>
      predictionsCsv(
        plan.label.classes,
        firstRuns.map(({ predictions }, i) => ({ name: names[i], predictions })),
      ),
    models: outputs.map((runs, i) => modelTimings(names[i], runs.map(({ timings }) => timings))),
  };
}
