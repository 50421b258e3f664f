import { usedFields } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import { curvesOf } from "@perspec/metrics";
import type { Registry } from "@perspec/plugin";
import { checkInputs, modelInput } from "@perspec/runtime/inputs";
import type { Trial } from "../engine.ts";
import type { Evaluation } from "../fit/evaluate_run.ts";
import { localModel } from "../model/local_model.ts";
import { predictionsCsv } from "../predictions_csv.ts";
import type { OpenData } from "./open_data.ts";

/** Compares a test file with the data, as `predict` compares new rows. */
function testFileWarnings(
  { summary: { plan }, raw, test }: OpenData,
  evaluations: readonly Evaluation[][],
): Warning[] {
  if (!test) return [];
  // The stages report unseen categories. A column that they do not index may be free text.
  const inputs = usedFields(plan).map((field) => ({
    ...modelInput(field, raw.table.column(field.name)),
    texts: undefined,
  }));
  return checkInputs(
    inputs,
    test.table,
    evaluations.flatMap(([first]) => first.details!.testNotices),
  );
}

/** What the local engine measured, from the runs of each pipeline. */
export function trialOf(
  data: OpenData,
  registry: Registry,
  evaluations: readonly Evaluation[][],
  leaks: readonly Warning[],
): Trial {
  const { summary: { plan, rows }, raw } = data;
  const firstRuns = evaluations.map(([first]) => first.details!);
  return {
    plan,
    rows,
    pipelines: firstRuns.map(({ predictions, descriptions, fitted }, i) => ({
      runs: evaluations[i].map(({ record }) => record),
      samples: predictions.samples,
      descriptions,
      curves: () => curvesOf(predictions.scored),
      model: fitted && (() => localModel(plan, registry, raw, fitted)),
    })),
    warnings: [
      ...leaks,
      ...testFileWarnings(data, evaluations),
    ],
    predictions: () =>
      predictionsCsv(
        plan.label.classes,
        firstRuns.map(({ predictions }, i) => ({ name: plan.pipelines[i].name, predictions })),
      ),
  };
}
