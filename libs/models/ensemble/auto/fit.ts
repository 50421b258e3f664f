import {
  joinParallelMap,
  parallelMap,
  type ParallelMapHandle,
} from "@perspec/compute/parallel-map";
import { type FitContext, type Fitted, modelFitContext, type TrainingSet } from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { shareColumn, toShared, type VectorColumn } from "@perspec/table";
import { joinMember, memberContext, type MemberJob } from "../member_context.ts";
import { logProbability } from "../mixture.ts";
import { drawFolds, foldData } from "./folds.ts";
import { MEMBERS } from "./members.ts";
import { type Candidate, candidatesFor, type Folding } from "./recipe.ts";
import { chooseFeatures, selectFeatures } from "./selection.ts";
import type { AutoState } from "./state.ts";
import { type Answers, poolWeights } from "./weights.ts";

/** All that the fits depend on. It survives a structured clone. */
interface Problem {
  readonly data: TrainingSet;
  readonly candidates: readonly Candidate[];
  /** How often each candidate is fitted. */
  readonly fits: number;
  /** Each row's fold. Without it, every fit validates on the loop's rows. */
  readonly foldOf?: Int8Array;
  readonly seed: number;
}

export type AutoJob = MemberJob | { readonly problem: Problem; readonly handle: ParallelMapHandle };

/** A fitted candidate, and its answers for its validation rows. */
interface Fit {
  readonly state: unknown;
  readonly labels: Int32Array;
  readonly probabilities: Float64Array;
}

function candidateOf({ candidates, fits }: Problem, task: number): Candidate {
  return candidates[Math.floor(task / fits)];
}

function fitTask(problem: Problem, task: number, context = modelFitContext()): Fit {
  const { data, foldOf, fits, seed } = problem;
  const { name, options } = candidateOf(problem, task);
  const rows = foldOf ? foldData(data, foldOf, task % fits) : data;
  const { validation } = rows;
  const model = MEMBERS.model(name);
  const own = { ...options, seed: (seed + task) | 0, ...!validation && { earlyStopping: false } };
  const { state } = model.fit(rows, model.options.parse(own), context);
  const output = validation && model.predict(validation.features, state, MEMBERS);
  return {
    state,
    labels: Int32Array.from(validation?.labels ?? []),
    probabilities: output?.probabilities ?? new Float64Array(),
  };
}

type Rows = Pick<TrainingSet, "features" | "labels">;

/** Changes the training rows and the validation rows alike. */
function mapRows(data: TrainingSet, change: (rows: Rows) => Rows): TrainingSet {
  return { ...data, ...change(data), validation: data.validation && change(data.validation) };
}

function inSharedMemory({ data, ...rest }: Problem): Problem {
  const shared = ({ features, labels }: Rows): Rows => (
    { features: shareColumn(features) as VectorColumn, labels: toShared(labels) }
  );
  return { ...rest, data: mapRows(data, shared) };
}

/** Many small fits get a thread each. A few large ones take turns, and each uses all threads. */
function fitAll(problem: Problem, context: FitContext): Fit[] {
  const tasks = problem.candidates.length * problem.fits;
  if (problem.fits === 1) {
    return problem.candidates.map(({ name }, task) =>
      fitTask(problem, task, memberContext(context, name, task, tasks))
    );
  }
  return parallelMap(
    tasks,
    (task) => {
      context.progress(task / tasks);
      return fitTask(problem, task);
    },
    context.threads,
    (handle) => context.shareWork({ problem: inSharedMemory(problem), handle } satisfies AutoJob),
  );
}

/** The folds' answers one after another or, where all fits had the loop's rows, their mean. */
function answersOf({ foldOf, data }: Problem, byCandidate: readonly Fit[][]): Answers {
  const distinct = foldOf ? byCandidate[0] : byCandidate[0].slice(0, 1);
  const labels = Int32Array.from(distinct.flatMap(({ labels }) => [...labels]));
  const classCount = data.classes.length;
  const logs = byCandidate.map((fits) => {
    const sums = new Float64Array(labels.length * classCount);
    let at = 0;
    for (const { probabilities } of fits) {
      if (!foldOf) at = 0;
      for (let i = 0; i < probabilities.length; i++) sums[at++] += probabilities[i];
    }
    return sums.map((sum) => logProbability(foldOf ? sum : sum / fits.length));
  });
  return { labels, classCount, logs };
}

function lossOf({ labels, classCount }: Answers, logs: Float64Array): number {
  const sum = labels.reduce((sum, k, row) => sum - logs[row * classCount + k], 0);
  return Math.max(sum / labels.length, 0);
}

function problemOf(data: TrainingSet, { folds, fits }: Folding, seed: number): Problem {
  const { features: { rows, width }, classes } = data;
  const candidates = candidatesFor({ rows, width, classCount: classes.length });
  if (data.validation?.features.rows) return { data, candidates, seed, fits };
  const { foldOf, count } = drawFolds(data, folds, seededRandom(seed, "folds"));
  return { data, candidates, seed, foldOf, fits: Math.min(fits, count) };
}

export function fitAuto(
  data: TrainingSet,
  folding: Folding,
  seed: number,
  context: FitContext,
): Fitted<AutoState> {
  const selected = chooseFeatures(data.features);
  const narrowed = mapRows(data, ({ features, labels }) => (
    { features: selectFeatures(features, selected), labels }
  ));
  const problem = problemOf(narrowed, folding, seed);
  const { candidates, fits } = problem;
  const all = fitAll(problem, context);
  const byCandidate = candidates.map((_, i) => all.slice(i * fits, (i + 1) * fits));
  const answers = answersOf(problem, byCandidate);
  const weights = poolWeights(answers);
  const components = candidates.map(({ name, title }, i) => ({
    name,
    title,
    weight: weights[i],
    states: byCandidate[i].map(({ state }) => state),
    ...answers.labels.length > 0 && { validationLoss: lossOf(answers, answers.logs[i]) },
  }));
  const used = components.filter(({ weight }) => weight > 0);
  return {
    state: {
      classCount: answers.classCount,
      // Where nothing can be learned every weight may be 0, but a pool needs a component.
      components: used.length > 0 ? used : components.slice(-1),
      pooling: "logarithmic",
      ...selected && { selected },
    },
  };
}

/** Helps another thread's `auto`. */
export function joinAuto(job: AutoJob): void {
  if ("handle" in job) joinParallelMap(job.handle, (task) => fitTask(job.problem, task));
  else joinMember(job, MEMBERS);
}
