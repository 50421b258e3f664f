/** The choices of `tune` and `threshold`, the same on any engine. */
import type { Candidate, Pipeline, Plan, PlannedStage } from "@perspec/compiler";
import { quoted, UserError } from "@perspec/diagnostics";
import { bestThreshold, thresholdCounts } from "@perspec/metrics";
import { type Registry, type Scored, withPluginContext } from "@perspec/plugin";
import { orientedScore, scoredOf } from "./score.ts";

/** The same for two stages that do the same to the same rows. */
export function stageKey({ name, options, fitOn }: PlannedStage): string {
  return JSON.stringify([name, options, fitOn]);
}

/** The splits of one run's training rows. */
export interface InnerFolds {
  readonly count: number;
  /**
   * Fits a candidate on a fold's training rows, and predicts the rows that it holds out. Calls come
   * fold by fold, and candidates whose stages start alike come one after another.
   */
  predict(fold: number, candidate: Pipeline): Scored | Promise<Scored>;
}

export interface Selection {
  readonly pipeline: Pipeline;
  /** The values of `tune.grid` that were chosen, by path. */
  readonly tuned?: Candidate["values"];
  readonly threshold?: number;
}

type Setting = Pick<Plan, "label" | "metrics" | "threshold">;

/** Whether there is anything to choose, and so any use for inner folds. */
export function needsSelection({ threshold }: Setting, { candidates }: Pipeline): boolean {
  return candidates !== undefined || typeof threshold === "object";
}

function pooled({ label }: Setting, folds: readonly Scored[]): Scored {
  const joined = (part: (fold: Scored) => Iterable<number>): Float64Array =>
    Float64Array.from(folds.flatMap((fold) => [...part(fold)]));
  return scoredOf(label, joined(({ labels }) => labels), {
    probabilities: joined(({ probabilities }) => probabilities),
    scores: joined(({ scores }) => scores),
  });
}

function chooseThreshold(
  plan: Setting,
  registry: Registry,
  folds: readonly Scored[],
  run?: string,
): number | undefined {
  if (typeof plan.threshold !== "object") return plan.threshold;
  const { metric: call } = plan.threshold;
  return withPluginContext({ ...call, kind: "metric" }, run, () => {
    const counts = thresholdCounts(pooled(plan, folds));
    const metric = registry.get("metric", call.name);
    if (counts) return bestThreshold(counts, { metric, options: call.options }, plan.label);
    throw new UserError({
      code: "threshold-one-class",
      message: "The rows that are held out to choose the threshold all have one class",
      hint: "Give threshold a number, or add stratify: true to the loop.",
    });
  });
}

/** The mean over the folds where the first metric is defined; failing that, over their rows together. */
function innerScore(
  plan: Setting,
  registry: Registry,
  folds: readonly Scored[],
  threshold?: number,
  run?: string,
): number {
  const scoreOf = (fold: Scored): number =>
    orientedScore(
      registry,
      plan.metrics[0],
      scoredOf(plan.label, fold.labels, fold, threshold),
      run,
    );
  const scores = folds.map(scoreOf).filter((score) => !Number.isNaN(score));
  if (scores.length === 0) return scoreOf(pooled(plan, folds));
  return scores.reduce((sum, score) => sum + score) / scores.length;
}

function inStageOrder(candidates: readonly Pipeline[]): Pipeline[] {
  const keys = new Map(candidates.map((one) => [one, one.stages.map(stageKey).join()]));
  return candidates.toSorted((a, b) =>
    Number(keys.get(a)! > keys.get(b)!) - Number(keys.get(a)! < keys.get(b)!)
  );
}

/** The candidate with the best inner score, the first of equals, and its threshold. */
export async function selectModel(
  plan: Setting,
  pipeline: Pipeline,
  registry: Registry,
  folds: InnerFolds,
  run?: string,
): Promise<Selection> {
  const candidates: readonly (Pipeline & Partial<Candidate>)[] = pipeline.candidates ?? [pipeline];
  const predictions = new Map(candidates.map((candidate): [Pipeline, Scored[]] => [candidate, []]));
  const ordered = inStageOrder(candidates);
  for (let fold = 0; fold < folds.count; fold++) {
    for (const candidate of ordered) {
      predictions.get(candidate)!.push(await folds.predict(fold, candidate));
    }
  }
  const choices = candidates.map((candidate) => {
    const threshold = chooseThreshold(plan, registry, predictions.get(candidate)!, run);
    const score = candidates.length === 1
      ? 0
      : innerScore(plan, registry, predictions.get(candidate)!, threshold, run);
    return { pipeline: candidate, tuned: candidate.values, threshold, score };
  }).filter(({ score }) => !Number.isNaN(score));
  if (choices.length > 0) {
    return choices.reduce((best, choice) => choice.score > best.score ? choice : best);
  }
  const [{ key, at }] = plan.metrics;
  throw new UserError({
    code: "tune-metric-undefined",
    data: { metric: key },
    message: `tune cannot choose, because ${
      quoted(key)
    } is undefined on the rows that it holds out${run ? ` (${run})` : ""}`,
    hint: "Put another metric first, or add stratify: true to the loop.",
    option: at,
  });
}
