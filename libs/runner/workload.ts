import type { Plan } from "@perspec/compiler";
import {
  type Dataset,
  encodeLabels,
  type Registry,
  type Split,
  withPluginContext,
} from "@perspec/plugin";
import type { Numbers, Table } from "@perspec/table";

/** All that the jobs of one experiment share. */
export interface Workload<P = Plan> {
  readonly plan: P;
  /** The data as read, followed by the rows of a test file. */
  readonly table: Table;
  /** Each row's class, or -1 where the label is missing. */
  readonly labels: Numbers;
  /** How many of the rows come from the experiment's `data`. */
  readonly dataRows: number;
  /** What the loop prepared; undefined when there is only a final fit to make. */
  readonly prepared?: unknown;
}

/** One pipeline, in one run of the loop or, without `run`, fitted on all rows to be saved. */
export interface Job {
  readonly pipeline: number;
  readonly run?: number;
}

/** A final fit has no use for the loop and the metrics. */
export type Purpose = "runs" | "final fit";

/** Encodes the labels and, if runs are to follow, lets the loop do the work that they share. */
export function workloadOf<P extends Pick<Plan, "label" | "loop">>(
  plan: P,
  registry: Registry,
  { table, sparkPartitions, dataRows }: Pick<Dataset, "table" | "sparkPartitions"> & {
    readonly dataRows: number;
  },
  purpose: Purpose,
): Workload<P> {
  const labels = encodeLabels(table.column(plan.label.column), plan.label);
  if (purpose === "final fit") return { plan, table, labels, dataRows };
  const { classes, positive } = plan.label;
  const input = {
    table,
    sparkPartitions,
    labels,
    dataRows,
    classes,
    positive,
    sparkVersion: 4 as const,
  };
  const loop = registry.get("loop", plan.loop.name);
  const prepared = withPluginContext(
    { ...plan.loop, kind: "loop" },
    undefined,
    () => loop.prepare(input, plan.loop.options),
  );
  return { plan, table, labels, dataRows, prepared };
}

/** The rows of one run, and how messages name that run. */
export function splitOf(
  { plan, prepared }: Workload<Pick<Plan, "loop">>,
  registry: Registry,
  run: number,
): Split & { readonly title: string } {
  const loop = registry.get("loop", plan.loop.name);
  const title = `run ${run + 1} of ${plan.loop.runs}`;
  const split = withPluginContext(
    { ...plan.loop, kind: "loop" },
    title,
    () => loop.split(prepared, run, plan.loop.options),
  );
  return { ...split, title: split.seed === undefined ? title : `${title}, seed ${split.seed}` };
}
