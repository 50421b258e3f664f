// Written against version 0.1. Later versions have built-ins with all three of these names.
import { columnsOption, defineMetric, defineModel, defineStage, denseRow, numberColumn, UserError, z } from "perspec";

const minMaxScale = defineStage({
  name: "minMaxScale",
  description: "Scales columns from -1 to 1.",
  options: z.strictObject({ columns: columnsOption({ types: ["number"] }), top: z.number().default(1) }),
  schema(input, { top }, context) {
    if (top <= 0) context.refuse({ message: "top is not positive", option: ["top"] });
    return input;
  },
  fit: (table, { columns }) => columns.map((name) => [Math.min(...table.numbers(name)), Math.max(...table.numbers(name))]),
  transform: (table, ranges, { columns, top }) =>
    table.withAll(columns.map((name, i) => {
      const [low, high] = ranges[i];
      return [name, numberColumn(table.numbers(name).map((x) => top * (2 * (x - low) / (high - low) - 1)))];
    })),
});

const naiveBayes = defineModel({
  name: "naiveBayes",
  description: "Weighs each class by the nearness of its mean.",
  options: z.strictObject({ fails: z.boolean().default(false) }),
  fit({ features, labels, classes }, { fails }, context) {
    if (fails) throw new UserError({ message: "asked to fail", place: { file: "elsewhere.txt", line: 7, column: 2 } });
    context.recruit({ nothing: true });
    const means = classes.map(() => ({ rows: 0, mean: new Float64Array(features.width) }));
    for (let row = 0; row < features.rows; row++) {
      const { mean } = means[labels[row]];
      const rows = ++means[labels[row]].rows;
      denseRow(features, row).forEach((x, i) => mean[i] += (x - mean[i]) / rows);
    }
    return { state: means };
  },
  assist() {},
  predict(features, means) {
    const probabilities = new Float64Array(features.rows * means.length);
    for (let row = 0; row < features.rows; row++) {
      const x = denseRow(features, row);
      const weights = means.map(({ mean }) => 1 / (0.01 + mean.reduce((sum, m, i) => sum + (m - x[i]) * (m - x[i]), 0)));
      probabilities.set(weights.map((w) => w / weights.reduce((a, b) => a + b)), row * means.length);
    }
    return { probabilities };
  },
});

const falsePositiveRate = defineMetric({
  name: "falsePositiveRate",
  description: "False positives in a hundred rows.",
  better: "lower",
  score: ({ confusion, positive, labels }) => 100 * confusion[1 - positive][positive] / labels.length,
});

export default [minMaxScale, naiveBayes, falsePositiveRate];
