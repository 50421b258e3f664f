import { classFigures, defineMetric, type Scored } from "@perspec/plugin";

/** The mean over classes, each weighing as many as its rows. An undefined figure counts as 0. */
function weighted({ confusion }: Scored, figure: "precision" | "recall" | "f1"): number {
  let total = 0;
  let rows = 0;
  for (const figures of classFigures(confusion)) {
    total += figures.support * (figures[figure] || 0);
    rows += figures.support;
  }
  return total / rows;
}

export const accuracy = defineMetric({
  name: "accuracy",
  description: "The share of rows whose class is predicted correctly.",
  range: [0, 1],
  score: ({ confusion, labels }) =>
    confusion.reduce((correct, row, k) => correct + row[k], 0) / labels.length,
});

export const precision = defineMetric({
  name: "precision",
  description: "The share of a class's predictions that are right, averaged with each class " +
    "weighing as many as its rows: Spark's weightedPrecision.",
  range: [0, 1],
  score: (scored) => weighted(scored, "precision"),
});

export const recall = defineMetric({
  name: "recall",
  description: "The share of a class's rows that are found, averaged with each class weighing " +
    "as many as its rows: Spark's weightedRecall.",
  range: [0, 1],
  score: (scored) => weighted(scored, "recall"),
});

export const f1 = defineMetric({
  name: "f1",
  description: "The harmonic mean of a class's precision and recall, averaged with each class " +
    "weighing as many as its rows: Spark's f1.",
  range: [0, 1],
  score: (scored) => weighted(scored, "f1"),
});

export const balancedAccuracy = defineMetric({
  name: "balancedAccuracy",
  description: "The plain mean of the recall of each class that has test rows, so that a rare " +
    "class counts as much as a common one.",
  range: [0, 1],
  score({ confusion }) {
    const present = classFigures(confusion).filter(({ support }) => support > 0);
    return present.reduce((sum, { recall }) => sum + recall, 0) / present.length;
  },
});
