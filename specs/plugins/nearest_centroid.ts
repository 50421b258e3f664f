import { defineModel, forEachEntry, z } from "perspec";

/** Half the squared distance to a mean is, but for a term that all classes share, linear in x. */
function biasOf(mean: Float64Array): number {
  return -mean.reduce((sum, value) => sum + value * value, 0) / 2;
}

/** An example of a model that is no network. It describes itself, and exports itself to ONNX. */
export default defineModel({
  name: "nearestCentroid",
  description: "Prefers the class whose mean is nearest.",
  options: z.strictObject({}),

  check: ({ classes }) => ({ summary: [`a mean for each of ${classes.length} classes`] }),

  fit({ features, labels, classes }) {
    const sums = classes.map(() => new Float64Array(features.width));
    const counts = classes.map(() => 0);
    for (let row = 0; row < features.rows; row++) {
      counts[labels[row]]++;
      forEachEntry(features, row, (index, value) => sums[labels[row]][index] += value);
    }
    return { state: sums.map((sum, k) => sum.map((value) => value / (counts[k] || 1))) };
  },

  predict(features, means) {
    const probabilities = new Float64Array(features.rows * means.length);
    const biases = means.map(biasOf);
    for (let row = 0; row < features.rows; row++) {
      const scores = [...biases];
      forEachEntry(
        features,
        row,
        (i, value) => means.forEach((mean, k) => scores[k] += value * mean[i]),
      );
      const weights = scores.map((score) => Math.exp(score - Math.max(...scores)));
      const total = weights.reduce((sum, weight) => sum + weight);
      probabilities.set(weights.map((weight) => weight / total), row * means.length);
    }
    return { probabilities };
  },

  describe: (means, { classes, featureName }) => [{
    kind: "table",
    title: "Class means",
    columns: ["Feature", ...classes.map(String)],
    rows: Array.from(
      means[0].subarray(0, 20),
      (_, i) => [featureName(i), ...means.map((mean) => mean[i])],
    ),
  }],

  toOnnx: (graph, features, means) =>
    graph.add("Softmax", [graph.project(features, means, means.map(biasOf))]),
});
