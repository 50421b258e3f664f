import { counted } from "@perspec/diagnostics";
import type { BaselineResult, ModelResult } from "../result.ts";
import { formatFigure, formatInterval, formatP } from "./figures.ts";
import { type JudgeInput, orientedScore, titleOf } from "./input.ts";

function subjectOf(best: ModelResult, { models, swept }: JudgeInput): string {
  if (models.length === 1) return titleOf(best);
  return `${titleOf(best)}, the best of ${models.length} ${swept ? "sweep entries" : "models"},`;
}

function standingOf(best: ModelResult, baseline: BaselineResult, input: JudgeInput): string {
  const [metric] = input.metrics;
  const { difference, p, outcome } = best.versusBaseline;
  if (difference === null) return "the baseline has no score to compare";
  const rival = `the majority-class baseline of ${
    formatFigure(baseline.summary[metric.name].mean)
  }`;
  if (p === null) {
    const gain = orientedScore(difference, metric);
    const standing = `${gain > 0 ? "ahead of" : gain < 0 ? "behind" : "level with"} ${rival}`;
    return input.scoresTrainingRows
      ? `is ${standing}, which says little about new rows`
      : `is ${standing}, though one run gives no interval and no test`;
  }
  const verb = outcome === "better"
    ? "beats"
    : outcome === "worse"
    ? "is worse than"
    : "cannot be told apart from";
  return `${verb} ${rival} (${formatP(p)})`;
}

/** The result in one sentence. */
export function verdictOf(best: ModelResult, baseline: BaselineResult, input: JudgeInput): string {
  const [{ name: metric }] = input.metrics;
  const { mean, ci95, undefinedRuns } = best.summary[metric];
  if (mean === null) return `There is no verdict, because ${metric} is undefined in every run.`;
  const runs = counted(best.runs.length, "run");
  const basis = input.scoresTrainingRows
    ? "on its own training rows"
    : best.runs.length === 1
    ? `on ${counted(best.runs[0].testRows, "test row")}`
    : `over ${undefinedRuns ? `${best.runs.length - undefinedRuns} of ${runs}` : runs}`;
  const interval = ci95 ? ` (95% interval ${formatInterval(ci95)})` : "";
  return `${subjectOf(best, input)} scores ${formatFigure(mean)} ${metric} ${basis}${interval} ` +
    `and ${standingOf(best, baseline, input)}.`;
}
