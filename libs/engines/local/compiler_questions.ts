/** Answers what the compiler asks of the rows. */
import type { Measure, PlannedLabel, PlannedStage } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import type { Registry } from "@perspec/plugin";
import type { SparkVersion } from "@perspec/random";
import { StageFitter } from "./fit/fit_stages.ts";
import { splitOf, withLoopState, workloadOf, type WorkloadRows } from "./workload.ts";

/** The width that a pipeline's features really have in the first run. */
export function measureFeatures(
  data: WorkloadRows,
  registry: Registry,
  ...[pipeline, plan]: Parameters<Measure>
): number {
  const workload = workloadOf(plan, data);
  const rows = plan.loop.testData
    ? { train: [data.table.rowIds] }
    : splitOf(withLoopState(workload, registry), registry, 0);
  const { table } = new StageFitter(workload, registry).fit(pipeline, rows).training;
  return table.column(pipeline.features, "vector").width;
}

/** Whether the label's column, after these stages, has one value for each class and no more. */
export function keepsClasses(
  data: WorkloadRows,
  registry: Registry,
  stages: readonly PlannedStage[],
  plan: { readonly label: PlannedLabel; readonly sparkVersion: SparkVersion },
): boolean {
  const workload = workloadOf(plan, data);
  try {
    const { table } =
      new StageFitter(workload, registry).fit({ stages }, { train: [data.table.rowIds] }).training;
    const classOf = new Map<string, number>();
    return table.rowIds.every((id, row) => {
      const value = JSON.stringify(table.cell(row, plan.label.column));
      if (!classOf.has(value)) classOf.set(value, workload.labels[id]);
      return classOf.get(value) === workload.labels[id] &&
        classOf.size <= plan.label.classes.length;
    });
  } catch (error) {
    // The run meets the same error, and reports it better.
    if (error instanceof UserError) return true;
    throw error;
  }
}
