import type { BaselineResult, Comparison, ModelResult, Result } from "../result.ts";
import { BASELINE, compare } from "./compare.ts";
import { type JudgedMetric, type JudgeInput, type ModelRuns, orientedScore } from "./input.ts";
import { figuresOf, modelResultOf, summariesOf } from "./model_result.ts";
import { loadStudent, type Student } from "./student.ts";
import { verdictOf } from "./verdict.ts";
import { warningsOf } from "./warnings.ts";

/** Up to this many models, every pair is compared; beyond it, the best with each of the others. */
const MAX_PAIRED = 4;

/** The models' indices, best first. Ties keep the experiment's order. */
function rank(models: readonly ModelResult[], metric: JudgedMetric): number[] {
  const merits = models.map(({ summary }) => {
    const { mean } = summary[metric.name];
    return mean === null ? -Number.MAX_VALUE : orientedScore(mean, metric);
  });
  return [...models.keys()].sort((a, b) => merits[b] - merits[a]);
}

function comparisonsOf(
  ranked: readonly ModelRuns[],
  metric: JudgedMetric,
  student: Student | undefined,
): Comparison[] {
  const leaders = ranked.length <= MAX_PAIRED ? ranked : ranked.slice(0, 1);
  return leaders.flatMap((model, i) =>
    ranked.slice(i + 1).map((rival) => compare(model, rival, metric, student))
  );
}

/** Sums up the runs of an experiment, tests its models, and says how far to trust them. */
export async function judge(input: JudgeInput): Promise<Result> {
  const { name, rows, classes, metrics } = input;
  const student = input.models[0].runs.length > 1 ? await loadStudent() : undefined;
  const models = input.models.map((model) => modelResultOf(model, input, student));
  const order = rank(models, metrics[0]);
  const ranked = order.map((i) => input.models[i]);
  const baseline: BaselineResult = {
    name: BASELINE,
    runs: ranked[0].runs.map((run) => ({ metrics: figuresOf(run.baseline, metrics) })),
    summary: summariesOf(ranked[0].runs, "baseline", metrics, student),
  };
  return {
    format: 1,
    name,
    rows,
    classes,
    ...classes.length === 2 && { positive: classes[input.positive] },
    metrics: metrics.map(({ name, better = "higher" }) => ({ name, better })),
    verdict: verdictOf(models[order[0]], baseline, input),
    best: ranked[0].name,
    models,
    baseline,
    comparisons: comparisonsOf(ranked, metrics[0], student),
    warnings: warningsOf(models, input),
  };
}
