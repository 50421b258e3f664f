import { counted, listed, quoted, type Warning } from "@perspec/diagnostics";
import { classFigures, type RunRecord } from "@perspec/plugin";
import type { ModelResult } from "../result.ts";
import { type JudgeInput, type ModelRuns, orientedScore, titlesOf } from "./input.ts";

/** Something that may go wrong in a run, and how to say so given the runs that it hit. */
interface Symptom {
  readonly code: string;
  shows(run: RunRecord): boolean;
  /** `where` is like `In 3 of 30 runs`. */
  message(where: string, hit: readonly RunRecord[]): string;
}

function whereOf(models: readonly ModelRuns[], shows: Symptom["shows"]): string {
  const affected = models.filter((model) => model.runs.some(shows));
  const runs = affected.flatMap((model) => model.runs);
  const hit = runs.filter(shows).length;
  const share = runs.length === 1
    ? "the one run"
    : `${hit === runs.length ? "all" : `${hit} of`} ${counted(runs.length, "run")}`;
  if (models.length === 1) return `In ${share}`;
  if (affected.length === models.length) return `In ${share} of the ${models.length} models`;
  return `In ${share} of ${titlesOf(affected)}`;
}

const ONE_CLASS: Symptom = {
  code: "one-class-predicted",
  shows({ confusion }) {
    const figures = classFigures(confusion);
    return figures.filter(({ predicted }) => predicted > 0).length === 1 &&
      figures.filter(({ support }) => support > 0).length > 1;
  },
  message: (where) =>
    `${where}, every test row was given the same class. Scale any raw inputs with ` +
    "standardScale, or try the mlp's classWeights: balanced or preset: strong.",
};

const MAX_ITER: Symptom = {
  code: "max-iter",
  shows: ({ stop }) => stop === "maxIter",
  message: (where) =>
    `${where}, training stopped at maxIter before it converged. Raise maxIter; inputs on one ` +
    "scale also converge sooner.",
};

function absentClass(part: "training" | "test", { classes }: JudgeInput): Symptom {
  const counts = (run: RunRecord): readonly number[] =>
    part === "training" ? run.trainCounts : classFigures(run.confusion).map((one) => one.support);
  const effect = part === "training" ? "learnt" : "scored";
  return {
    code: "class-absent",
    shows: (run) => counts(run).includes(0),
    message(where, hit) {
      const tallies = hit.map(counts);
      const absent = classes.filter((_, k) => tallies.some((tally) => tally[k] === 0));
      return `${where}, the ${part} part lacked a class (${
        listed(absent.map(quoted), 5)
      }), which ` +
        `could not be ${effect}. Merge rare classes, add rows, or make sure of stratify: true.`;
    },
  };
}

function skippedRows(stage: string): Symptom {
  const rowsOf = (run: RunRecord): number =>
    run.skipped.reduce((sum, one) => sum + (one.stage === stage ? one.rows : 0), 0);
  return {
    code: "rows-skipped",
    shows: (run) => rowsOf(run) > 0,
    message(where, hit) {
      const most = hit.reduce((most, run) => Math.max(most, rowsOf(run)), 0);
      const varies = hit.some((run) => rowsOf(run) < most);
      return `${where}, ${stage} left out ${varies ? "up to " : ""}${counted(most, "row")}, and ` +
        "the scores say nothing of such rows. To keep them, use impute for missing values and " +
        "handleInvalid: keep for unseen ones.";
    },
  };
}

function undefinedMetric(metric: string): Symptom {
  return {
    code: "metric-undefined",
    shows: (run) => !Number.isFinite(run.metrics[metric]),
    message: (where) =>
      `${where}, ${metric} is undefined, as when the test rows are all of one class, and its ` +
      "mean leaves those runs out. Split with stratify: true, or test on more rows.",
  };
}

/** What two warnings share if they differ only in their figures. */
function gistOf({ code, message }: Warning): string {
  return `${code} ${message.replace(/-?\d[\d.,]*(e[-+]?\d+)?/g, "#")}`;
}

/** A model's own warning, with the figures of the first run that it hit. */
function fitWarning([gist, { code }]: [string, Warning]): Symptom {
  const find = (run: RunRecord): Warning | undefined =>
    run.warnings.find((warning) => gistOf(warning) === gist);
  return {
    code,
    shows: (run) => find(run) !== undefined,
    message: (where, [first]) => `${where}: ${find(first)!.message}`,
  };
}

function runWarnings(input: JudgeInput): Warning[] {
  const runs = input.models.flatMap((model) => model.runs);
  const fromFits = new Map(runs.flatMap((run) => run.warnings).map((one) => [gistOf(one), one]));
  const stages = new Set(runs.flatMap((run) => run.skipped.map(({ stage }) => stage)));
  const symptoms = [
    ONE_CLASS,
    ...Array.from(fromFits, fitWarning),
    MAX_ITER,
    absentClass("training", input),
    ...input.scoresTrainingRows ? [] : [absentClass("test", input)],
    ...Array.from(stages, skippedRows),
    ...input.metrics.map(({ name }) => undefinedMetric(name)),
  ];
  return symptoms.flatMap(({ code, shows, message }) => {
    const hit = runs.filter(shows);
    return hit.length > 0 ? [{ code, message: message(whereOf(input.models, shows), hit) }] : [];
  });
}

function baselineWarnings(models: readonly ModelResult[], { metrics }: JudgeInput): Warning[] {
  const weak = models.filter(({ versusBaseline: { outcome, difference } }) =>
    outcome === "untested"
      ? difference !== null && orientedScore(difference, metrics[0]) <= 0
      : outcome !== "better"
  );
  if (weak.length === 0) return [];
  const verb = weak.length > 1 ? "are" : "is";
  const message = `${titlesOf(weak)} ${verb} not shown to do better in ${metrics[0].name} than ` +
    "always answering with the commonest class. Scale any raw inputs with standardScale, or try " +
    "mlp: { preset: strong }; if one class is rare, judge by rocAuc or balancedAccuracy.";
  return [{ code: "no-better-than-baseline", message }];
}

function designWarnings({ swept, models, scoresTrainingRows }: JudgeInput): Warning[] {
  const onTrainingRows = {
    code: "scored-on-training-rows",
    message: "The scores come from the rows that the model was fitted on, so they flatter it. " +
      "Evaluate with holdout or kfold.",
  };
  const bestOfSweep = {
    code: "sweep-optimistic",
    message: `The best of ${models.length} sweep entries was chosen on the rows that scored it, ` +
      "so its score is optimistic. Confirm it on rows that the sweep never saw, with testFile.",
  };
  return [
    ...scoresTrainingRows ? [onTrainingRows] : [],
    ...swept && models.length > 1 ? [bestOfSweep] : [],
  ];
}

/** All that the user should know, each said once and ending with its cure. */
export function warningsOf(models: readonly ModelResult[], input: JudgeInput): Warning[] {
  return [
    ...baselineWarnings(models, input),
    ...designWarnings(input),
    ...runWarnings(input),
    ...input.warnings.map(({ code, message }) => ({ code, message })),
  ];
}
