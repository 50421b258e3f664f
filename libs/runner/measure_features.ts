import type { Pipeline, Plan } from "@perspec/compiler";
import type { Dataset, Registry } from "@perspec/plugin";
import { rowRange } from "@perspec/table";
import { StageFitter } from "./fit_stages.ts";
import { joinRows } from "./rows.ts";
import { splitOf, workloadOf } from "./workload.ts";

/** The width that a pipeline's features really have in the first run. */
export function measureFeatures(
  plan: Pick<Plan, "label" | "loop">,
  registry: Registry,
  data: Dataset,
  pipeline: Pick<Pipeline, "stages" | "features">,
): number {
  const dataRows = data.table.rows;
  const train = plan.loop.testData
    ? [rowRange(0, dataRows)]
    : splitOf(workloadOf(plan, registry, { ...data, dataRows }, "runs"), registry, 0).train;
  const fitter = new StageFitter(registry, data.table, plan.label.column);
  return fitter.fit(pipeline, joinRows(train)).training.column(pipeline.features, "vector").width;
}
