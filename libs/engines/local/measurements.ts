import type { Measurements } from "@perspec/loop";
import { computeCurves } from "@perspec/metrics";
import type { Registry } from "@perspec/plugin";
import type { ExperimentData } from "./data/experiment_data.ts";
import type { OpenData } from "./data/open_data.ts";
import type { RunOutput } from "./jobs/job.ts";
import { findLeaks } from "./leaks.ts";
import { predictionsCsv } from "./predictions_csv.ts";

/** What the local engine measured, from the runs of each pipeline. */
export async function collectMeasurements(
  { summary: { plan, rows }, raw, test }: OpenData,
  data: ExperimentData,
  registry: Registry,
  outputs: readonly RunOutput[][],
): Promise<Measurements> {
  const firstRuns = outputs.map(([first]) => first.details!);
  const leaks = await findLeaks(data, registry, firstRuns[0].predictions);
  const saving = firstRuns[0].fitted && await import("./model/local_model.ts");
  const testWarnings = test
    ? (await import("./data/test_file.ts")).testFileWarnings(
      plan,
      raw.table,
      test.table,
      firstRuns.flatMap(({ testNotices }) => testNotices),
    )
    : [];
  return {
    plan,
    rows,
    pipelines: firstRuns.map(({ predictions, descriptions, fitted }, i) => ({
      runs: outputs[i].map(({ record }) => record),
      samples: predictions.samples,
      descriptions,
      curves: () => computeCurves(predictions.scored),
      model: fitted && (() => saving!.localModel(plan, registry, raw, fitted)),
    })),
    warnings: [...leaks, ...testWarnings],
    predictions: () =>
      predictionsCsv(
        plan.label.classes,
        firstRuns.map(({ predictions }, i) => ({ name: plan.pipelines[i].name, predictions })),
      ),
  };
}
