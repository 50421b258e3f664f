import { counted } from "@perspec/diagnostics";
import type { Comparison } from "../result.ts";
import { type Estimate, estimate } from "./estimate.ts";
import { formatFigure, formatP } from "./figures.ts";
import { type JudgedMetric, type ModelRuns, orientedScore, titleOf } from "./input.ts";
import type { Student } from "./student.ts";

const SIGNIFICANCE = 0.05;

export const BASELINE = "majority";

function outcomeOf({ mean, p }: Estimate, metric: JudgedMetric): Comparison["outcome"] {
  if (mean === null || p === null) return "untested";
  if (p >= SIGNIFICANCE) return "unclear";
  return orientedScore(mean, metric) > 0 ? "better" : "worse";
}

function sentenceOf(
  model: string,
  rival: string,
  metric: JudgedMetric,
  gap: Estimate,
  runs: number,
): string {
  const { mean, sd, p, undefinedRuns = 0 } = gap;
  if (mean === null) {
    return `${model} cannot be compared with ${rival}: ${metric.name} is undefined.`;
  }
  if (mean === 0 && !sd) return `${model} has the same ${metric.name} as ${rival}.`;
  const ahead = orientedScore(mean, metric) > 0;
  const by = `by ${formatFigure(Math.abs(mean))} in ${metric.name}`;
  const lead = `${model} is ${ahead ? "ahead of" : "behind"} ${rival} ${by}`;
  if (p === null) return `${lead}, but one run cannot tell that from chance.`;
  const evidence = `(${formatP(p)}, ${counted(runs - undefinedRuns, "run")})`;
  if (p >= SIGNIFICANCE) return `${lead}, which chance could explain ${evidence}.`;
  return `${model} ${ahead ? "beats" : "loses to"} ${rival} ${by}, more than chance would ` +
    `explain ${evidence}.`;
}

/** The paired, corrected t-test of a model against a rival or, without one, the baseline. */
export function compare(
  { name, runs }: ModelRuns,
  rival: ModelRuns | undefined,
  metric: JudgedMetric,
  student: Student | undefined,
): Comparison {
  const differences = runs.map((run, i) =>
    run.metrics[metric.name] - (rival ? rival.runs[i].metrics : run.baseline)[metric.name]
  );
  const gap = estimate(differences, runs, student);
  const rivalTitle = rival ? titleOf(rival) : "the baseline";
  return {
    model: name,
    against: rival?.name ?? BASELINE,
    metric: metric.name,
    difference: gap.mean,
    ci95: gap.ci95,
    p: gap.p,
    outcome: outcomeOf(gap, metric),
    sentence: sentenceOf(titleOf({ name }), rivalTitle, metric, gap, runs.length),
  };
}
