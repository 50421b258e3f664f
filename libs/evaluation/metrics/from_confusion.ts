import { classFigures, defineMetric, type Metric, type Scored } from "@perspec/plugin";
import { type Average, averageOptions, averageTitle, checkAverage } from "./average.ts";

type Figure = "precision" | "recall" | "f1" | "falsePositiveRate";

const options = averageOptions(["weighted", "macro", "binary"]);

function averaged({ confusion, positive }: Scored, figure: Figure, average: Average): number {
  const all = classFigures(confusion);
  if (average === "binary") {
    // As in scikit-learn and Spark, a class that is never predicted has a precision of 0.
    return figure === "precision" ? all[positive].precision || 0 : all[positive][figure];
  }
  let total = 0;
  let weights = 0;
  for (const figures of all) {
    const { support, predicted } = figures;
    const weight = average === "weighted" ? support : Number(support + predicted > 0);
    total += weight * (figure === "falsePositiveRate" ? figures[figure] : figures[figure] || 0);
    weights += weight;
  }
  return total / weights;
}

function classMetric<const Name extends Figure>(
  name: Name,
  description: string,
  better: "higher" | "lower" = "higher",
): Metric<Name, typeof options> {
  return defineMetric({
    name,
    description,
    options,
    better,
    range: [0, 1],
    pooling: "confusion",
    check: (input, { average }, context) =>
      checkAverage(name, { chosen: average, fallback: "weighted" }, input, context),
    variant: ({ average }) => average === "weighted" ? undefined : average,
    title: ({ average = "weighted" }, classes) => averageTitle(name, average, classes),
    score: (scored, { average = "weighted" }) => averaged(scored, name, average),
  });
}

export const accuracy = defineMetric({
  name: "accuracy",
  description: "The share of rows whose class is predicted correctly.",
  range: [0, 1],
  pooling: "confusion",
  score: ({ confusion }) =>
    confusion.reduce((correct, row, k) => correct + row[k], 0) /
    confusion.flat().reduce((rows, count) => rows + count, 0),
});

export const precision = classMetric(
  "precision",
  "The share of a class's predictions that are right. By default, Spark's weightedPrecision.",
);

export const recall = classMetric(
  "recall",
  "The share of a class's rows that are found. By default Spark's weightedRecall, which equals " +
    "accuracy.",
);

export const f1 = classMetric(
  "f1",
  "The harmonic mean of a class's precision and recall. By default, Spark's f1.",
);

export const falsePositiveRate = classMetric(
  "falsePositiveRate",
  "The share of the other classes' rows that are given a class. By default, Spark's " +
    "weightedFalsePositiveRate. Lower is better.",
  "lower",
);

export const balancedAccuracy = defineMetric({
  name: "balancedAccuracy",
  description: "The plain mean of the recall of each class that has test rows, so that a rare " +
    "class counts as much as a common one.",
  range: [0, 1],
  pooling: "confusion",
  score({ confusion }) {
    const present = classFigures(confusion).filter(({ support }) => support > 0);
    return present.reduce((sum, { recall }) => sum + recall, 0) / present.length;
  },
});
