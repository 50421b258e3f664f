import { counted } from "@perspec/diagnostics";
import type { Estimate } from "./estimate.ts";
import { formatFigure, formatTest } from "./figures.ts";
import { type JudgedMetric, metricTitle, type ModelRuns, orientedScore, titleOf } from "./input.ts";
import type { Comparison, Figure } from "./result.ts";

const SIGNIFICANCE = 0.05;

export const BASELINE = "majority";

/** The difference between a model and a rival or, without one, the baseline. */
export interface Gap extends Estimate {
  readonly model: ModelRuns;
  readonly rival?: ModelRuns;
}

/** Holm's step-down adjustment, for p-values that are some of a family of `size` tests. */
export function holm(ps: readonly Figure[], size: number): Figure[] {
  const adjusted = [...ps];
  const ascending = [...ps.keys()].filter((i) => ps[i] !== null).sort((a, b) => ps[a]! - ps[b]!);
  let max = 0;
  ascending.forEach((i, rank) =>
    adjusted[i] = max = Math.min(Math.max(max, (size - rank) * ps[i]!), 1)
  );
  return adjusted;
}

/** Why there is no interval and no test, as the subject of "gives none". */
export function untestedReason({ runs }: { readonly runs: readonly unknown[] }): string {
  return runs.length === 1 ? "one run" : "this way of splitting";
}

function outcomeOf(mean: Figure, p: Figure, metric: JudgedMetric): Comparison["outcome"] {
  if (mean === null || p === null) return "untested";
  if (p >= SIGNIFICANCE) return "unclear";
  return orientedScore(mean, metric) > 0 ? "better" : "worse";
}

function sentenceOf(gap: Gap, test: Omit<Comparison, "sentence">, metric: JudgedMetric): string {
  const { mean, sd, undefinedRuns = 0 } = gap;
  const [model, title] = [titleOf(gap.model), metricTitle(metric)];
  const rival = gap.rival ? titleOf(gap.rival) : "the baseline";
  if (mean === null) return `${model} cannot be compared with ${rival}: ${title} is undefined.`;
  if (mean === 0 && !sd) return `${model} has the same ${title} as ${rival}.`;
  const ahead = orientedScore(mean, metric) > 0;
  const by = `by ${formatFigure(Math.abs(mean))} in ${title}`;
  const lead = `${model} is ${ahead ? "ahead of" : "behind"} ${rival} ${by}`;
  if (test.outcome === "untested") {
    return `${lead}, but ${untestedReason(gap.model)} cannot tell that from chance.`;
  }
  const evidence = `(${formatTest(test)}, ${
    counted(gap.model.runs.length - undefinedRuns, "run")
  })`;
  if (test.outcome === "unclear") return `${lead}, which chance could explain ${evidence}.`;
  return `${model} ${ahead ? "beats" : "loses to"} ${rival} ${by}, more than chance would ` +
    `explain ${evidence}.`;
}

/** The tests of these differences, which are some of a family of `size`. */
export function compare(gaps: readonly Gap[], size: number, metric: JudgedMetric): Comparison[] {
  const adjusted = holm(gaps.map(({ p }) => p), size);
  return gaps.map((gap, i) => {
    const test = {
      model: gap.model.name,
      against: gap.rival?.name ?? BASELINE,
      metric: metric.name,
      difference: gap.mean,
      ci95: gap.ci95,
      p: gap.p,
      ...size > 1 && { pAdjusted: adjusted[i] },
      outcome: outcomeOf(gap.mean, adjusted[i], metric),
    };
    return { ...test, sentence: sentenceOf(gap, test, metric) };
  });
}
