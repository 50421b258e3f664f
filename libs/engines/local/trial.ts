import type { Warning } from "@perspec/diagnostics";
import { predictionsCsv, type Trial } from "@perspec/loop";
import { curvesOf } from "@perspec/metrics";
import type { Registry } from "@perspec/plugin";
import type { Evaluation } from "./fit/evaluate_run.ts";
import type { OpenData } from "./open_data.ts";

/** What the local engine measured, from the runs of each pipeline. */
export async function trialOf(
  data: OpenData,
  registry: Registry,
  evaluations: readonly Evaluation[][],
  leaks: readonly Warning[],
): Promise<Trial> {
  const { summary: { plan, rows }, raw, test } = data;
  const firstRuns = evaluations.map(([first]) => first.details!);
  const saving = firstRuns[0].fitted && await import("./model/local_model.ts");
  const testWarnings = test
    ? (await import("./test_file.ts")).testFileWarnings(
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
      runs: evaluations[i].map(({ record }) => record),
      samples: predictions.samples,
      descriptions,
      curves: () => curvesOf(predictions.scored),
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
