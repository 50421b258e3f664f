import { basename, resolve } from "node:path";
import { counted, UserError, type Warning } from "@perspec/diagnostics";
import type { FittedCall, TrainedModel } from "@perspec/runtime";
import { readLabel } from "./class_names.ts";
import { ColumnTracker } from "./column_tracker.ts";
import { cannotImport } from "./errors.ts";
import { CLASSIFIER_KINDS, readClassifier } from "./saved_classifier.ts";
import { parseParams, readStages, type SavedStage } from "./saved_stage.ts";
import { columnName, stagesNeededFor, withOutputs } from "./stage_outputs.ts";
import { TRANSLATORS } from "./stages/mod.ts";

export interface ImportOptions {
  /** `COLUMN=TYPE`, for raw columns whose type does not follow from how the stages use them. */
  readonly types?: readonly string[];
  readonly onWarning?: (warning: Warning) => void;
}

function assertSupported(stages: readonly SavedStage[]): void {
  const supported = [...TRANSLATORS.keys(), "IndexToString", ...CLASSIFIER_KINDS];
  const problems = stages.filter(({ kind }) => !supported.includes(kind)).flatMap((stage) =>
    cannotImport(stage, "Perspec has no such stage", `It imports ${supported.join(", ")}.`).problems
  );
  if (problems.length > 0) throw new UserError(problems);
}

function onlyClassifier(stages: readonly SavedStage[], folder: string): SavedStage {
  const classifiers = stages.filter(({ kind }) => CLASSIFIER_KINDS.includes(kind));
  if (classifiers.length === 1) return classifiers[0];
  throw new UserError({
    code: "classifier-count",
    data: { count: classifiers.length },
    message: `The Spark model holds ${counted(classifiers.length, "classifier")}`,
    hint: "Import a pipeline with exactly one.",
    location: { file: folder },
  });
}

/** Reads a PipelineModel or a bare classifier that Spark 3.5 or 4 saved. It needs no JVM. */
export async function importSparkModel(
  folder: string,
  { types = [], onWarning = () => {} }: ImportOptions = {},
): Promise<TrainedModel> {
  const saved = await readStages(folder);
  assertSupported(saved);
  const classifier = onlyClassifier(saved, folder);
  const { classCount, width, threshold, ...model } = await readClassifier(classifier);
  const { featuresCol: features } = parseParams(classifier, { featuresCol: columnName });
  const position = saved.indexOf(classifier);
  const before = await withOutputs(saved.slice(0, position));
  const after = await withOutputs(
    saved.slice(position).filter(({ kind }) => kind === "IndexToString"),
  );

  const columns = new ColumnTracker(types);
  const stages: FittedCall[] = [];
  for (const stage of stagesNeededFor(features, before)) {
    stages.push(...await TRANSLATORS.get(stage.kind)!(stage, columns, onWarning));
  }
  columns.needWidth(classifier, features, width);
  const label = await readLabel(classifier, classCount, [...before, ...after]);
  const isDerived = before.some(({ outputs }) =>
    outputs.some(({ output }) => output === label.column)
  );
  return {
    name: basename(resolve(folder)),
    inputs: columns.inputs(),
    label,
    ...isDerived && { labelIsDerived: true },
    stages: stages.filter((call) => !columns.isUnused(call)),
    features,
    model,
    ...threshold !== undefined && { threshold },
    reading: { format: "spark" },
  };
}
