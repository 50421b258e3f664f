import type { JobThreads } from "@perspec/compute/pool";
import type { Backend, LoopRows, SplitInput } from "@perspec/loop/runs";
import { classCounts, type Registry, type Split, type StructureLookup } from "@perspec/plugin";
import { gather, rowRange, type Table } from "@perspec/table";
import { renumbered } from "../rows.ts";
import { fitModel } from "./fit_model.ts";
import { fitStage } from "./fit_stage.ts";
import { type LocalFrame, SubsetFrame } from "./frame.ts";
import { keepsClasses, type LabelledData, labelledRows, rowClasses } from "./labels.ts";
import type { SharedOutputs } from "./shared_outputs.ts";
import { StageCaller, type StageEnvironment } from "./stage_caller.ts";
import { structureLookup } from "./structure.ts";

/** A part of a model's fit that idle threads may take on. */
export interface SharedWork {
  readonly model: string;
  readonly job: unknown;
}

export interface BackendOptions {
  readonly outputs?: SharedOutputs;
  readonly threads?: JobThreads<SharedWork>;
}

/** All rows, as the experiment's loop takes them. */
export function loopRows({ table, labels, dataRows, sparkPartitions }: LabelledData): LoopRows {
  return { table, labels, dataRows, sparkPartitions };
}

function takeSplit(table: Table, split: Split, toRowIds = (rows: Uint32Array) => rows) {
  const take = (partitions: readonly Uint32Array[]) =>
    new SubsetFrame(table, partitions.map(toRowIds));
  const { train, validation, test } = split;
  return { train: take(train), validation: validation && take([validation]), test: take([test]) };
}

function splitInput(
  data: LabelledData,
  structure: StructureLookup,
  frame?: LocalFrame,
): SplitInput<LocalFrame> {
  const { table, labels, preparedLoop } = data;
  if (!frame) {
    return {
      rows: loopRows(data),
      prepared: preparedLoop,
      rowId: (position) => position,
      structure: () => structure(table.rowIds),
      take: (split) => takeSplit(table, split),
    };
  }
  const ids = frame.rowIds.toSorted();
  return {
    rows: { table: renumbered(table.take(ids)), labels: gather(labels, ids), dataRows: ids.length },
    rowId: (position) => ids[position],
    structure: () => structure(ids),
    take: (split) => takeSplit(table, split, (positions) => gather(ids, positions)),
  };
}

/** The backend that calls the plugins on tables in this process. */
export function localBackend(
  data: LabelledData,
  registry: Registry,
  { outputs, threads }: BackendOptions = {},
): Backend<LocalFrame> {
  const { table, plan: { label: { column, classes, positive }, sparkVersion } } = data;
  const structure = structureLookup(data, registry);
  const environment: StageEnvironment = {
    registry,
    structure,
    sparkVersion,
    label: column,
    trainingLabels: (rows) => ({ classes, positive, labels: rowClasses(data, rows) }),
  };
  return {
    dataRows: () => new SubsetFrame(table, [rowRange(0, data.dataRows)]),
    allRows: () => new SubsetFrame(table, [table.rowIds]),
    labelled: (frame) => labelledRows(data, frame),
    classCounts: ({ rowIds }) => classCounts(gather(data.labels, rowIds), classes.length),
    splitInput: (_, frame) => splitInput(data, structure, frame),
    fitStage: (planned, frame, setting) =>
      fitStage(new StageCaller(environment, planned), frame, setting, outputs),
    fitModel: (pipeline, frames, setting) =>
      fitModel(data, registry, pipeline, frames, {
        ...setting,
        structure,
        threads: threads?.threads,
        shareWork: (job) => threads?.shareWork({ model: pipeline.model.name, job }),
      }),
    vectorWidth: (frame, name) => frame.table.column(name, "vector").width,
    keepsClasses: (frame) => keepsClasses(data, frame.table),
    scoped: (work) => work(),
  };
}
