import type { Pipeline } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import { partitionSizes, scoredOf } from "@perspec/loop";
import {
  classCounts,
  type FitContext,
  type FitHistory,
  modelFitContext,
  modelLookup,
  type Registry,
  type Scored,
  withPluginContext,
} from "@perspec/plugin";
import { featuresOf } from "@perspec/runtime/features";
import { predictRows } from "@perspec/runtime/predict-rows";
import type { Table } from "@perspec/table";
import type { Workload } from "../workload.ts";
import type { FitRows, StageFitter } from "./fit_stages.ts";
import type { FittedStages, Part } from "./fitted_stages.ts";
import { labelsOf } from "./labels.ts";

/** What a thread needs to do jobs. */
export interface JobContext {
  readonly workload: Workload;
  readonly registry: Registry;
  readonly fitter: StageFitter;
}

/** Lets a fit report progress and share work with idle workers. */
export interface PoolHandle extends Pick<FitContext, "threads" | "progress"> {
  shareWork(model: string, job: unknown): void;
}

/** For a fit that has one thread, and is too short to report on. */
export const WITHOUT_POOL: PoolHandle = { threads: 1, shareWork() {}, progress() {} };

export interface FittedPipeline {
  readonly pipeline: Pipeline;
  readonly stages: FittedStages;
  readonly training: Part;
  readonly validation?: Part;
  readonly state: unknown;
  readonly history: FitHistory;
  readonly trainCounts: number[];
  /** From the model's fit. */
  readonly warnings: Warning[];
  /** Predicts rows that have been through the stages. */
  score(rows: Table, threshold?: number): Scored;
}

/** Fits the stages and then the model. `earlier` are other stages, fitted on the same rows. */
export function fitPipeline(
  { workload, registry, fitter }: JobContext,
  pipeline: Pipeline,
  rows: FitRows,
  pool: PoolHandle,
  earlier?: FittedStages,
): FittedPipeline {
  const { label, label: { classes, positive }, sparkVersion } = workload.plan;
  const stages = fitter.fit(pipeline, rows, earlier);
  const { training } = stages;
  const validation = rows.validation && stages.transformPart("validation", rows.validation);
  const examplesOf = (table: Table) => ({
    labels: labelsOf(workload, table),
    features: featuresOf(table, pipeline.features),
  });
  const data = {
    classes,
    positive,
    ...examplesOf(training.table),
    partitions: partitionSizes(rows.train, training.table.rowIds),
    validation: validation && examplesOf(validation.table),
  };

  const { name, options } = pipeline.model;
  const model = registry.get("model", name);
  const guard = <T>(work: () => T): T =>
    withPluginContext({ ...pipeline.model, kind: "model" }, rows.title, work);
  const lookup = modelLookup(registry);
  const warnings: Warning[] = [];
  const context = modelFitContext({
    ...pool,
    ...lookup,
    sparkVersion,
    seed: rows.seed,
    shareWork: (job) => pool.shareWork(name, job),
    warn: (warning) => void warnings.push(warning),
  });
  const { state, layers, lossHistory, validationLossHistory, stop } = guard(() => {
    const outcome = model.fit(data, options, context);
    if (typeof outcome === "object" && "state" in outcome) return outcome;
    throw new TypeError("fit must return { state }, and not by way of a promise");
  });
  return {
    pipeline,
    stages,
    training,
    validation,
    state,
    history: { layers, lossHistory, validationLossHistory, stop },
    trainCounts: classCounts(data.labels, classes.length),
    warnings,
    score(table, threshold) {
      const { labels, features } = examplesOf(table);
      const output = guard(() => predictRows(model, state, features, classes.length, lookup));
      return scoredOf(label, labels, output, threshold);
    },
  };
}
