import { joinSharedMap, sharedMap, type SharedMapHandle } from "@perspec/neural/shared-map";
import { type FitContext, type Fitted, modelFitContext, type TrainingSet } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { gather, rowsWhere, shareColumn, toShared, type VectorColumn } from "@perspec/table";
import type { MixtureState } from "../mixture.ts";
import { drawFolds, foldData } from "./folds.ts";
import { MEMBERS } from "./members.ts";
import { type Recipe, recipeFor } from "./recipe.ts";
import { likelihoodsOf, logLossOf, mixtureWeights } from "./weights.ts";

/** All that the fits depend on. It survives a structured clone. */
interface Problem extends Recipe {
  readonly data: TrainingSet;
  /** Each row's fold. Without it, every fit validates on the loop's rows. */
  readonly foldOf?: Int8Array;
  readonly seed: number;
}

export interface AutoJob {
  readonly problem: Problem;
  readonly handle: SharedMapHandle;
}

interface FoldFit {
  readonly state: unknown;
  /** For the fold's validation rows. */
  readonly probabilities: Float64Array;
}

function fitTask({ data, foldOf, folds, candidates, seed }: Problem, task: number): FoldFit {
  const { name, options } = candidates[Math.floor(task / folds)];
  const rows = foldOf ? foldData(data, foldOf, task % folds) : data;
  const model = MEMBERS.model(name);
  const own = model.options.parse({
    ...options,
    ...name !== "logisticRegression" && { seed: seed + task },
    ...name !== "logisticRegression" && !rows.validation && { earlyStopping: false },
  });
  const { state } = model.fit(rows, own, modelFitContext());
  const output = rows.validation && model.predict(rows.validation.features, state, MEMBERS);
  return { state, probabilities: output?.probabilities ?? new Float64Array() };
}

function inSharedMemory({ data, ...rest }: Problem): Problem {
  const shared = ({ features, labels }: Pick<TrainingSet, "features" | "labels">) => (
    { features: shareColumn(features) as VectorColumn, labels: toShared(labels) }
  );
  const validation = data.validation && shared(data.validation);
  return { ...rest, data: { ...data, ...shared(data), validation } };
}

/** The labels of the validation rows, fold after fold. */
function validationLabels({ data, foldOf, folds }: Problem): Int32Array {
  if (!foldOf) return Int32Array.from(data.validation!.labels);
  return Int32Array.from(
    Array.from({ length: folds }).flatMap((_, fold) => [
      ...gather(data.labels, rowsWhere(foldOf.length, (row) => foldOf[row] === fold)),
    ]),
  );
}

/** One candidate's probabilities for those rows: the folds' in turn, or their mean. */
function validationProbabilities({ foldOf }: Problem, fits: readonly FoldFit[]): Float64Array {
  const parts = fits.map(({ probabilities }) => probabilities);
  if (!foldOf) {
    return parts[0].map((_, at) => parts.reduce((sum, part) => sum + part[at], 0) / parts.length);
  }
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => (all.set(part, start), start + part.length), 0);
  return all;
}

function problemOf(data: TrainingSet, seed: number): Problem {
  const { features: { rows, width }, classes } = data;
  const recipe = recipeFor({ rows, width, classCount: classes.length });
  if (data.validation?.features.rows) return { ...recipe, data, seed };
  const { foldOf, count } = drawFolds(data, recipe.folds, seededRandom(seed, "folds"));
  return { ...recipe, data, seed, foldOf, folds: count };
}

export function fitAuto(
  data: TrainingSet,
  options: { readonly seed?: number },
  context: FitContext,
): Fitted<MixtureState> {
  const problem = problemOf(data, options.seed ?? context.seed);
  const { candidates, folds } = problem;
  const tasks = candidates.length * folds;
  const fits = sharedMap(
    tasks,
    (task) => {
      context.progress(task / tasks);
      return fitTask(problem, task);
    },
    context.threads,
    (handle) => context.shareWork({ problem: inSharedMemory(problem), handle } satisfies AutoJob),
  );
  const byCandidate = candidates.map((_, i) => fits.slice(i * folds, (i + 1) * folds));
  const labels = validationLabels(problem);
  const likelihoods = byCandidate
    .map((own) => likelihoodsOf(validationProbabilities(problem, own), labels));
  const weights = mixtureWeights(likelihoods);
  const components = candidates.map(({ name, title }, i) => ({
    name,
    title,
    weight: weights[i],
    states: byCandidate[i].map(({ state }) => state),
    ...labels.length > 0 && { validationLoss: logLossOf(likelihoods[i]) },
  }));
  return { state: { classCount: data.classes.length, components } };
}

/** Runs fits of another thread's `auto`. */
export function joinAuto({ problem, handle }: AutoJob): void {
  joinSharedMap(handle, (task) => fitTask(problem, task));
}
