import type { Pipeline } from "@perspec/compiler";
import type { FittedCall, Training } from "@perspec/runner";
import type { Prepared } from "./prepare.ts";

/** What the driver learned from all rows. Each state is in the form of its local twin's. */
export interface SparkTraining extends Pick<Training, "rows" | "skipped" | "history" | "warnings"> {
  readonly stageStates: readonly unknown[];
  readonly modelState: unknown;
}

/** The fitted pipeline as a model that scores rows locally, without what its features do not need. */
export function trainingOf(
  learned: SparkTraining,
  { plan, texts }: Prepared,
  pipeline: Pipeline,
): Training {
  const { stageStates, modelState, ...facts } = learned;
  const { features, model } = pipeline;
  const needed = new Set([features]);
  const stages: FittedCall[] = [];
  for (const [i, { name, options, makes, removes }] of [...pipeline.stages.entries()].reverse()) {
    const used = makes.filter((field) => needed.has(field.name));
    const choosesRows = makes.length === 0 && removes.length === 0;
    if (used.length === 0 && !choosesRows) continue;
    stages.unshift({ name, options, state: stageStates[i] ?? undefined });
    for (const field of used) needed.delete(field.name);
    for (const source of used.flatMap((field) => field.from ?? [])) needed.add(source);
  }
  const inputs = plan.schema.filter(({ name }) => needed.has(name))
    .map(({ name, type, width, missingMarkers }) => ({
      name,
      type,
      width,
      missingMarkers,
      texts: texts.get(name),
    }));
  const fitted = { name: model.name, options: model.options, state: modelState };
  return {
    model: { name: plan.name, inputs, label: plan.label, stages, features, model: fitted },
    ...facts,
  };
}
