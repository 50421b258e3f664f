import {
  joinParallelMap,
  parallelMap,
  type ParallelMapHandle,
} from "@perspec/compute/parallel-map";
import {
  classCounts,
  type FitContext,
  type Fitted,
  type InnerSplit,
  innerSplitsOf,
  modelFitContext,
  type TrainingSet,
} from "@perspec/plugin";
import { seededRandom } from "@perspec/random";
import { gather, shareColumn, takeColumn, toShared, type VectorColumn } from "@perspec/table";
import { joinMember, memberContext, type MemberJob } from "../member_context.ts";
import { type Component, logProbability } from "../mixture.ts";
import { classShares } from "./class_shares.ts";
import { MEMBERS } from "./members.ts";
import { chooseMembers, type FoldPlan, type MemberSpec } from "./recipe.ts";
import { chooseFeatures, selectFeatures } from "./selection.ts";
import type { AutoState } from "./state.ts";
import {
  logLoss,
  poolWeights,
  poolWeightsWithShares,
  type ValidationPredictions,
} from "./weights.ts";

/** With times, every fit learns from at least this share of the rows. */
const INITIAL_SHARE = 0.5;

/** All that the fits depend on. It survives a structured clone. */
interface AutoProblem {
  readonly data: TrainingSet;
  readonly members: readonly MemberSpec[];
  /** How often each member is fitted. */
  readonly fits: number;
  /** One for each fit. Without them, every fit validates on the loop's rows, if there are any. */
  readonly folds?: readonly InnerSplit[];
  readonly seed: number;
}

export type AutoJob = MemberJob | {
  readonly problem: AutoProblem;
  readonly handle: ParallelMapHandle;
};

/** A fitted member, and its predictions for its validation rows. */
interface FittedMember {
  readonly state: unknown;
  readonly labels: Int32Array;
  readonly probabilities: Float64Array;
}

function memberForTask({ members, fits }: AutoProblem, task: number): MemberSpec {
  return members[Math.floor(task / fits)];
}

function foldData(data: TrainingSet, { train, validation }: InnerSplit): TrainingSet {
  const take = (rows: Uint32Array): LabelledRows => ({
    features: takeColumn(data.features, rows) as VectorColumn,
    labels: gather(data.labels, rows),
  });
  const { classes, positive } = data;
  return {
    classes,
    positive,
    ...take(train),
    partitions: [train.length],
    validation: take(validation),
  };
}

function fitTask(problem: AutoProblem, task: number, context = modelFitContext()): FittedMember {
  const { data, folds, fits, seed } = problem;
  const { name, options } = memberForTask(problem, task);
  const rows = folds ? foldData(data, folds[task % fits]) : data;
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

type LabelledRows = Pick<TrainingSet, "features" | "labels">;

/** Changes the training rows and the validation rows alike. */
function mapRows(data: TrainingSet, change: (rows: LabelledRows) => LabelledRows): TrainingSet {
  return { ...data, ...change(data), validation: data.validation && change(data.validation) };
}

function inSharedMemory({ data, ...rest }: AutoProblem): AutoProblem {
  const shared = ({ features, labels }: LabelledRows): LabelledRows => (
    { features: shareColumn(features) as VectorColumn, labels: toShared(labels) }
  );
  return { ...rest, data: mapRows(data, shared) };
}

/** Many small fits get a thread each. A few large ones take turns, and each uses all threads. */
function fitAll(problem: AutoProblem, context: FitContext): FittedMember[] {
  const tasks = problem.members.length * problem.fits;
  if (problem.fits === 1) {
    return problem.members.map(({ name }, task) =>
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

/** The folds' predictions one after another or, where all fits had the loop's rows, their mean. */
function collectPredictions(
  { folds, data }: AutoProblem,
  byMember: readonly FittedMember[][],
): ValidationPredictions {
  const distinct = folds ? byMember[0] : byMember[0].slice(0, 1);
  const labels = Int32Array.from(distinct.flatMap(({ labels }) => [...labels]));
  const classCount = data.classes.length;
  const logs = byMember.map((fits) => {
    const sums = new Float64Array(labels.length * classCount);
    let at = 0;
    for (const { probabilities } of fits) {
      if (!folds) at = 0;
      for (let i = 0; i < probabilities.length; i++) sums[at++] += probabilities[i];
    }
    return sums.map((sum) => logProbability(folds ? sum : sum / fits.length));
  });
  return { labels, classCount, logs };
}

function planFits(
  data: TrainingSet,
  { folds, fits }: FoldPlan,
  seed: number,
  context: FitContext,
): AutoProblem {
  const { features: { rows, width }, classes } = data;
  const members = chooseMembers({ rows, width, classCount: classes.length });
  if (data.validation?.features.rows) return { data, members, seed, fits };
  const options = {
    random: seededRandom(seed, "folds"),
    keepClasses: true,
    initialShare: INITIAL_SHARE,
  };
  const used = innerSplitsOf(context).folds(data, folds, options).slice(0, fits).map((fold) => ({
    ...fold,
  }));
  if (used.length > 0) return { data, members, seed, folds: used, fits: used.length };
  return { data: { ...data, validation: undefined }, members, seed, fits: 1 };
}

/** The members' weights and, for rows with groups or times, the class shares as a component. */
function weighMembers(
  predictions: ValidationPredictions,
  data: TrainingSet,
  context: FitContext,
): { weights: readonly number[]; constant?: Component } {
  if (predictions.labels.length === 0 || !innerSplitsOf(context).hasGroupsOrTimes(data)) {
    return { weights: poolWeights(predictions) };
  }
  const shares = classCounts(data.labels, data.classes.length).map((n) => n / data.labels.length);
  const { weights, sharesLoss } = poolWeightsWithShares(predictions, shares);
  return {
    weights,
    constant: {
      name: classShares.name,
      title: "Class shares",
      weight: weights.at(-1)!,
      states: [shares],
      validationLoss: sharesLoss,
    },
  };
}

export function fitAuto(
  data: TrainingSet,
  foldPlan: FoldPlan,
  seed: number,
  context: FitContext,
): Fitted<AutoState> {
  const selected = chooseFeatures(data.features);
  const narrowed = mapRows(data, ({ features, labels }) => (
    { features: selectFeatures(features, selected), labels }
  ));
  const problem = planFits(narrowed, foldPlan, seed, context);
  const { members, fits } = problem;
  const all = fitAll(problem, context);
  const byMember = members.map((_, i) => all.slice(i * fits, (i + 1) * fits));
  const predictions = collectPredictions(problem, byMember);
  const { weights, constant } = weighMembers(predictions, data, context);
  const components: Component[] = members.map(({ name, title }, i) => ({
    name,
    title,
    weight: weights[i],
    states: byMember[i].map(({ state }) => state),
    ...predictions.labels.length > 0 &&
      { validationLoss: logLoss(predictions, predictions.logs[i]) },
  }));
  if (constant) components.push(constant);
  const used = components.filter(({ weight }) => weight !== 0);
  return {
    state: {
      classCount: predictions.classCount,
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
