import type { Pipeline } from "@perspec/compiler";
import { quoted, UserError, type Warning } from "@perspec/diagnostics";
import {
  classCounts,
  type FitContext,
  type FitHistory,
  modelFitContext,
  type Registry,
  withPluginContext,
} from "@perspec/plugin";
import { featuresOf } from "@perspec/runtime";
import { gather, type Numbers, type Table } from "@perspec/table";
import type { FittedStages, StageFitter } from "./fit_stages.ts";
import { joinRows, partitionSizes } from "./rows.ts";
import type { Workload } from "./workload.ts";

/** What a thread needs to do jobs. */
export interface JobContext {
  readonly workload: Workload;
  readonly registry: Registry;
  readonly fitter: StageFitter;
}

/** A fit's line to the pool that it runs in. */
export type PoolHandle = Pick<FitContext, "threads" | "shareWork" | "progress">;

export interface FittedPipeline {
  readonly stages: FittedStages;
  readonly state: unknown;
  readonly history: FitHistory;
  readonly trainCounts: number[];
  readonly warnings: Warning[];
}

/** The class of each of these rows. A row without one is an error. */
export function labelsOf({ labels, plan, table }: Workload, { rowIds }: Table): Numbers {
  const taken = gather(labels, rowIds);
  const at = (taken as Int32Array).indexOf(-1);
  if (at < 0) return taken;
  const { column, classes } = plan.label;
  const cell = { row: rowIds[at], column };
  const value = table.cell(cell.row, column);
  if (value === null) {
    throw new UserError({
      message: `The label ${quoted(column)} is missing`,
      hint: `Leave such rows out with the stage "dropMissing: { columns: [${column}] }".`,
      cell,
    });
  }
  throw new UserError({
    message: `The label ${quoted(value)} is not among the classes of the training data`,
    hint: `Correct it to one of ${classes.map(quoted).join(", ")}, or remove the row.`,
    cell,
  });
}

/** Fits the stages and then the model on the given partitions of rows. */
export function fitPipeline(
  { workload, registry, fitter }: JobContext,
  pipeline: Pipeline,
  { train, seed = 0, title }: { train: readonly Uint32Array[]; seed?: number; title?: string },
  pool: PoolHandle,
): FittedPipeline {
  const { fitted, training } = fitter.fit(pipeline, joinRows(train), title);
  const { classes, positive } = workload.plan.label;
  const data = {
    classes,
    positive,
    labels: labelsOf(workload, training),
    features: featuresOf(training, pipeline.features),
    partitions: partitionSizes(train, training.rowIds),
  };
  const warnings: Warning[] = [];
  const context = modelFitContext({
    ...pool,
    seed,
    model: (name) => registry.get("model", name),
    warn: (warning) => void warnings.push(warning),
  });
  const model = registry.get("model", pipeline.model.name);
  const { state, layers, lossHistory, validationLossHistory, stop } = withPluginContext(
    { ...pipeline.model, kind: "model" },
    title,
    () => {
      const outcome = model.fit(data, pipeline.model.options, context);
      if (typeof outcome === "object" && "state" in outcome) return outcome;
      throw new TypeError("fit must return { state }, and not by way of a promise");
    },
  );
  return {
    stages: fitted,
    state,
    history: { layers, lossHistory, validationLossHistory, stop },
    trainCounts: classCounts(data.labels, classes.length),
    warnings,
  };
}
