import { allCandidates } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import { detectLeaks, type FirstRun } from "@perspec/leakage";
import { measure, outerSplitter, traceLineage } from "@perspec/loop";
import { takeScored } from "@perspec/metrics";
import type { Registry, Split } from "@perspec/plugin";
import { judgedMetrics, metricTitle } from "@perspec/statistics";
import { localBackend } from "./backend/local_backend.ts";
import type { ExperimentData } from "./data/experiment_data.ts";
import type { TestPredictions } from "./test_predictions.ts";

function describeFirstRun(
  { plan }: ExperimentData,
  registry: Registry,
  { scored, positions }: TestPredictions,
): FirstRun {
  const [first] = plan.metrics;
  const call = { metric: registry.get("metric", first.name), options: first.options };
  return {
    model: plan.pipelines[0].name,
    metric: metricTitle(judgedMetrics([call], plan.label)[0]),
    rows: positions,
    score: (subset) => measure(registry, first, takeScored(scored, subset)),
  };
}

async function firstSplit(data: ExperimentData, registry: Registry): Promise<Split> {
  const context = { plan: data.plan, registry, backend: localBackend(data, registry) };
  const { train, validation, test, ...rest } = await (await outerSplitter(context))(0);
  return {
    ...rest,
    train: train.partitions,
    validation: validation?.partitions[0],
    test: test.partitions[0],
  };
}

/** Runs the leak checks on the first run's split. `predictions` are the first model's in that run. */
export async function findLeaks(
  data: ExperimentData,
  registry: Registry,
  predictions: TestPredictions,
): Promise<Warning[]> {
  const { plan, plan: { label, loop }, table, labels } = data;
  const used = new Set(
    allCandidates(plan.pipelines)
      .flatMap((pipeline) => [...traceLineage(pipeline, label.column, registry).columns]),
  );
  const leaks = detectLeaks({
    table,
    features: table.names.filter((name) => used.has(name)),
    label,
    labels,
    loop,
    loopPlugin: registry.get("loop", loop.name),
    split: await firstSplit(data, registry),
    firstRun: describeFirstRun(data, registry, predictions),
  });
  // The compiler has reported the columns that the label was made from.
  return leaks.filter(({ code, data }) =>
    !plan.warnings.some((known) => known.code === code && known.data?.through === data?.column)
  );
}
