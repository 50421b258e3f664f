import type { Plan } from "@perspec/compiler";
import {
  type Dataset,
  encodeLabels,
  type Registry,
  type Split,
  withPluginContext,
} from "@perspec/plugin";
import { checkSplit } from "@perspec/splits";
import { isMissing, type Numbers, type Table } from "@perspec/table";

/** All that the jobs of one experiment share. */
export interface Workload<P = Plan> {
  readonly plan: P;
  /** The prepared data, followed by the rows of a test file. Its `rowIds` are its positions. */
  readonly table: Table;
  /** Each row's class, or -1 where the label is missing or is none of the classes. */
  readonly labels: Numbers;
  /** 1 for each row whose label is missing; undefined if none is. */
  readonly unlabelled?: Uint8Array;
  /** How many of the rows come from the experiment's `data`. */
  readonly dataRows: number;
  /** Each row's number in its own input. */
  readonly sourceRows: Uint32Array;
  /** What the loop's `prepare` returned; undefined when there is only a final fit to make. */
  readonly loopState?: unknown;
  /** Whether the first run's fitted pipelines are wanted, to be saved. */
  readonly keepsModels?: boolean;
}

/** One pipeline, in one run of the loop or, without `run`, fitted on all rows to be saved. */
export interface Job {
  readonly pipeline: number;
  readonly run?: number;
}

/** A final fit has no use for the loop. */
export type Purpose = "runs" | "final fit";

/** The rows that a workload is made from. */
export type WorkloadRows =
  & Pick<Workload, "table" | "dataRows" | "sourceRows">
  & Pick<Dataset, "sparkPartitions">;

function unlabelledRows(table: Table, column: string, labels: Numbers): Uint8Array | undefined {
  if (!(labels as Int32Array).includes(-1)) return undefined;
  const values = table.column(column);
  return new Uint8Array(table.rows).map((_, row) => Number(isMissing(values, row)));
}

/** Encodes the labels. */
export function workloadOf<P extends Pick<Plan, "label">>(
  plan: P,
  rows: WorkloadRows,
): Workload<P> & WorkloadRows {
  const { column } = plan.label;
  const labels = encodeLabels(rows.table.column(column), plan.label);
  return { ...rows, plan, labels, unlabelled: unlabelledRows(rows.table, column, labels) };
}

/** Lets the loop do the work that its runs share. */
export function withLoopState<P extends Pick<Plan, "label" | "loop" | "sparkVersion">>(
  workload: Workload<P> & WorkloadRows,
  registry: Registry,
): Workload<P> {
  const { table, sparkPartitions, labels, dataRows, plan: { label, loop, sparkVersion } } =
    workload;
  const { classes, positive } = label;
  const input = { table, sparkPartitions, labels, dataRows, classes, positive, sparkVersion };
  const loopState = withPluginContext(
    { ...loop, kind: "loop" },
    undefined,
    () => registry.get("loop", loop.name).prepare(input, loop.options),
  );
  return { ...workload, loopState };
}

/** The rows of one run, and how messages name that run. */
export function splitOf(
  { plan: { loop }, loopState, table }: Workload<Pick<Plan, "loop">>,
  registry: Registry,
  run: number,
): Split & { readonly title: string } {
  const title = `run ${run + 1} of ${loop.runs}`;
  const split = withPluginContext(
    { ...loop, kind: "loop" },
    title,
    () => {
      const split = registry.get("loop", loop.name).split(loopState, run, loop.options);
      const isPlugin = registry.originOf("loop", loop.name) !== undefined;
      if (isPlugin) checkSplit(split, table.rows, loop.scoresTrainingRows);
      return split;
    },
  );
  return { ...split, title: split.seed === undefined ? title : `${title}, seed ${split.seed}` };
}
