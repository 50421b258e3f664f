import type { Plan } from "@perspec/compiler";
import type { Curves } from "@perspec/metrics";
import type { FitHistory, Registry, RunRecord, Scored } from "@perspec/plugin";
import type { Sample } from "@perspec/runner";

/** A model's answers, summed up: all that the built-in metrics need of them. */
interface Tally extends Pick<RunRecord, "confusion"> {
  readonly logLoss: number;
  readonly curves?: readonly Pick<Curves[number], "rocAuc" | "prAuc">[];
}

/** What the driver measured in one run of one pipeline. */
export interface SparkRun
  extends Tally, Pick<RunRecord, "seed" | "skipped" | "trainCounts" | "warnings"> {
  readonly history: FitHistory;
  /** In the first run, and in the others where a metric needs them. */
  readonly curves?: Curves;
  readonly samples?: readonly Sample[];
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Whether a metric needs the rows ranked by their scores, which takes a sort. */
export function needsRanking(metric: string): metric is "rocAuc" | "prAuc" {
  return metric === "rocAuc" || metric === "prAuc";
}

/** The tally of always answering with the training rows' class shares. */
function majorityTally({ trainCounts, confusion }: SparkRun, positive: number): Tally {
  const testCounts = confusion.map(sum);
  const [trainRows, testRows] = [sum(trainCounts), sum(testCounts)];
  const commonest = trainCounts.indexOf(Math.max(...trainCounts));
  const surprise = (count: number): number =>
    -Math.log(Math.min(Math.max(count / trainRows, Number.EPSILON), 1 - Number.EPSILON));
  const ranked = testCounts.length === 2 ? [testCounts[positive]] : testCounts;
  return {
    confusion: testCounts.map((count) => testCounts.map((_, k) => k === commonest ? count : 0)),
    logLoss: sum(testCounts.map((count, k) => count * surprise(trainCounts[k]))) / testRows,
    curves: ranked.filter((count) => count > 0 && count < testRows)
      .map((count) => ({ rocAuc: 0.5, prAuc: count / testRows })),
  };
}

function figuresOf(
  tally: Tally,
  { metrics, label }: Plan,
  registry: Registry,
): RunRecord["metrics"] {
  const { confusion, logLoss, curves = [] } = tally;
  // The other metrics read only the confusion matrix and how many rows there are.
  const scored = { ...label, confusion, labels: { length: sum(confusion.map(sum)) } };
  return Object.fromEntries(metrics.map(({ name, options }) => {
    if (name === "logLoss") return [name, logLoss];
    if (needsRanking(name)) return [name, sum(curves.map((curve) => curve[name])) / curves.length];
    return [name, registry.get("metric", name).score(scored as unknown as Scored, options)];
  }));
}

/** The record that the local engine would have made of the same run. */
export function recordOf(run: SparkRun, plan: Plan, registry: Registry): RunRecord {
  const { seed, history, skipped, trainCounts, confusion, warnings } = run;
  return {
    seed,
    trainRows: sum(trainCounts),
    testRows: sum(confusion.map(sum)),
    ...history,
    skipped,
    trainCounts,
    confusion,
    metrics: figuresOf(run, plan, registry),
    baseline: figuresOf(majorityTally(run, plan.label.positive), plan, registry),
    warnings,
  };
}
