import { BASELINE, compare, type Gap } from "./compare.ts";
import { estimate, type Inference, summaryOf } from "./estimate.ts";
import { type JudgedMetric, type JudgeInput, orientedScore } from "./input.ts";
import { figuresOf, modelResultOf } from "./model_result.ts";
import type { BaselineResult, ModelResult, Result, Summary } from "./result.ts";
import { difference, type PairedSeries, seriesOf } from "./series.ts";
import { loadStudent } from "./student.ts";
import { caveatsOf, headlineOf } from "./verdict.ts";
import { warningsOf } from "./warnings.ts";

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

async function inferenceOf(
  { resampling, models, scoresTrainingRows }: JudgeInput,
): Promise<Inference | undefined> {
  if (!resampling || scoresTrainingRows || models[0].runs.length === 1) return undefined;
  return { resampling, student: await loadStudent() };
}

/** Summarizes the runs of an experiment, tests its models, and says how far to trust them. */
export async function judge(input: JudgeInput): Promise<Result> {
  const { name, rows, classes, metrics, skippedChecks = [] } = input;
  const [lead] = metrics;
  const count = input.models.length;
  const inference = await inferenceOf({ resampling: "random", ...input });
  const series = metrics.map((metric) => seriesOf(metric, input));

  function summaries(i: number, of: keyof PairedSeries): Record<string, Summary> {
    return Object.fromEntries(
      metrics.map((
        { name, range },
        m,
      ) => [name, summaryOf(estimate(series[m][i][of], input.models[i].runs, inference), range)]),
    );
  }

  function gap(i: number, rival?: number): Gap {
    const [model, own] = [input.models[i], series[0][i]];
    const other = rival === undefined ? own.baseline : series[0][rival].model;
    return {
      ...estimate(difference(own.model, other), model.runs, inference),
      model,
      rival: rival === undefined ? undefined : input.models[rival],
    };
  }

  const versusBaseline = compare(input.models.map((_, i) => gap(i)), count, lead);
  const models = input.models
    .map((model, i) => modelResultOf(model, summaries(i, "model"), versusBaseline[i], input));
  const order = rankModels(models, lead).map((model) => models.indexOf(model));
  const best = models[order[0]];
  const gaps = order.slice(0, count <= MAX_PAIRED ? count : 1)
    .flatMap((i, rank) => order.slice(rank + 1).map((rival) => gap(i, rival)));
  const baseline: BaselineResult = {
    name: BASELINE,
    runs: input.models[order[0]].runs.map((run) => ({ metrics: figuresOf(run.baseline, metrics) })),
    summary: summaries(order[0], "baseline"),
  };
  const { warnings, acknowledged } = warningsOf(models, best, input);
  const caveats = caveatsOf(best, warnings, input);
  return {
    format: 1,
    name,
    rows,
    classes,
    ...classes.length === 2 && { positive: classes[input.positive] },
    metrics: metrics.map(({ name, displayName, better = "higher" }) => (
      { name, better, ...displayName !== undefined && { displayName } }
    )),
    verdict: [headlineOf(best, baseline, input), ...caveats].join(" "),
    ...caveats.length > 0 && { caveats },
    best: best.name,
    models,
    baseline,
    // The best is picked after the fact, so the family is every pair, shown or not.
    comparisons: compare(gaps, count * (count - 1) / 2, lead),
    warnings,
    ...acknowledged.length > 0 && { acknowledged },
    ...skippedChecks.length > 0 && { skippedChecks },
  };
}
