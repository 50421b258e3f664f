import { allCandidates } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import { detectLeaks, type FirstRun } from "@perspec/leakage";
import { measure, type TestPredictions } from "@perspec/loop";
import { takeScored } from "@perspec/metrics";
import type { Registry } from "@perspec/plugin";
import { judgedMetrics, metricTitle } from "@perspec/statistics";
import { lineageOf } from "./model/lineage.ts";
import { splitOf, type Workload } from "./workload.ts";

function firstRunOf(
  { plan }: Workload,
  registry: Registry,
  { scored, positions }: TestPredictions,
): FirstRun {
  const [lead] = plan.metrics;
  const call = { metric: registry.get("metric", lead.name), options: lead.options };
  return {
    model: plan.pipelines[0].name,
    metric: metricTitle(judgedMetrics([call], plan.label)[0]),
    rows: positions,
    score: (subset) => measure(registry, lead, takeScored(scored, subset)),
  };
}

/** Runs the leak checks on the first run's split. `predictions` are the first model's in that run. */
export function leakWarnings(
  workload: Workload,
  registry: Registry,
  predictions: TestPredictions,
): Warning[] {
  const { plan, plan: { label, loop }, table, labels } = workload;
  const used = new Set(
    allCandidates(plan.pipelines)
      .flatMap((pipeline) => [...lineageOf(pipeline, label.column, registry).columns]),
  );
  const leaks = detectLeaks({
    table,
    features: table.names.filter((name) => used.has(name)),
    label,
    labels,
    loop,
    split: splitOf(workload, registry, 0),
    firstRun: firstRunOf(workload, registry, predictions),
  });
  // The compiler has reported the columns that the label was made from.
  return leaks.filter(({ code, data }) =>
    !plan.warnings.some((known) => known.code === code && known.data?.through === data?.column)
  );
}
