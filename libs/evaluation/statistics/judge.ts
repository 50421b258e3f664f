import { BASELINE, compare, type Difference } from "./compare.ts";
import { estimate, type Inference, toSummary } from "./estimate.ts";
import { type JudgedMetric, type JudgeInput, orientedScore } from "./input.ts";
import { toFigures, toModelResult } from "./model_result.ts";
import type { BaselineResult, ModelResult, Result, Summary } from "./result.ts";
import { collectSeries, difference, type PairedSeries } from "./series.ts";
import { loadTDistribution } from "./t_distribution.ts";
import { writeCaveats, writeHeadline } from "./verdict.ts";
import { collectWarnings } from "./warnings.ts";

/** Up to this many models, every pair is compared; beyond it, the best with each of the others. */
const MAX_PAIRED = 4;

/** The models, best first. Ties keep the experiment's order. */
export function rankModels(
  models: readonly ModelResult[],
  metric: Pick<JudgedMetric, "name" | "better">,
): ModelResult[] {
  function score({ summary }: ModelResult): number {
    const { mean } = summary[metric.name];
    return mean === null ? -Number.MAX_VALUE : orientedScore(mean, metric);
  }
  return models.toSorted((a, b) => score(b) - score(a));
}

async function loadInference(
  { resampling, models, scoresTrainingRows }: JudgeInput,
): Promise<Inference | undefined> {
  if (!resampling || scoresTrainingRows || models[0].runs.length === 1) return undefined;
  return { resampling, student: await loadTDistribution() };
}

/** Summarizes the runs of an experiment, tests its models, and says how far to trust them. */
export async function judge(input: JudgeInput): Promise<Result> {
  const { name, rows, classes, metrics, skippedChecks = [] } = input;
  const [firstMetric] = metrics;
  const count = input.models.length;
  const inference = await loadInference({ resampling: "random", ...input });
  const series = metrics.map((metric) => collectSeries(metric, input));

  function summaries(i: number, side: keyof PairedSeries): Record<string, Summary> {
    return Object.fromEntries(
      metrics.map((
        { name, range },
        m,
      ) => [name, toSummary(estimate(series[m][i][side], input.models[i].runs, inference), range)]),
    );
  }

  function estimateDifference(i: number, rival?: number): Difference {
    const [model, own] = [input.models[i], series[0][i]];
    const other = rival === undefined ? own.baseline : series[0][rival].model;
    return {
      ...estimate(difference(own.model, other), model.runs, inference),
      model,
      rival: rival === undefined ? undefined : input.models[rival],
    };
  }

  const versusBaseline = compare(
    input.models.map((_, i) => estimateDifference(i)),
    count,
    firstMetric,
  );
  const models = input.models
    .map((model, i) => toModelResult(model, summaries(i, "model"), versusBaseline[i], input));
  const order = rankModels(models, firstMetric).map((model) => models.indexOf(model));
  const best = models[order[0]];
  const differences = order.slice(0, count <= MAX_PAIRED ? count : 1)
    .flatMap((i, rank) => order.slice(rank + 1).map((rival) => estimateDifference(i, rival)));
  const baseline: BaselineResult = {
    name: BASELINE,
    runs: input.models[order[0]].runs.map((run) => ({ metrics: toFigures(run.baseline, metrics) })),
    summary: summaries(order[0], "baseline"),
  };
  const { warnings, acknowledged } = collectWarnings(models, best, input);
  const caveats = writeCaveats(best, warnings, input);
  return {
    format: 1,
    name,
    rows,
    classes,
    ...classes.length === 2 && { positive: classes[input.positive] },
    metrics: metrics.map(({ name, displayName, better = "higher" }) => (
      { name, better, ...displayName !== undefined && { displayName } }
    )),
    verdict: [writeHeadline(best, baseline, input), ...caveats].join(" "),
    ...caveats.length > 0 && { caveats },
    best: best.name,
    models,
    baseline,
    // The best model is chosen from these scores, so the adjustment counts every pair, shown or not.
    comparisons: compare(differences, count * (count - 1) / 2, firstMetric),
    warnings,
    ...acknowledged.length > 0 && { acknowledged },
    ...skippedChecks.length > 0 && { skippedChecks },
  };
}
