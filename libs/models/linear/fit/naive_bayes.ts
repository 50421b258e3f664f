import { computeMoments, RowEntries } from "@perspec/features/vectors";
import { classCounts, type TrainingSet } from "@perspec/plugin";
import { rowsWhere, takeColumn, type VectorColumn } from "@perspec/table";
import { assertValidFeatures, type ModelType, type NaiveBayesState } from "../log_likelihoods.ts";
import { assertParametersFit, finiteMoments } from "./limits.ts";

/** Every variance is raised by this share of the largest, as in Spark and scikit-learn. */
const VARIANCE_SMOOTHING = 1e-9;

function populationVariance(std: Float64Array, rows: number): Float64Array {
  return std.map((s) => s * s * (rows - 1) / rows);
}

function fitGaussian({ features, labels }: TrainingSet, counts: number[]): NaiveBayesState {
  const { rows } = features;
  const overall = finiteMoments(features);
  const largest = populationVariance(overall.std, rows).reduce((a, b) => Math.max(a, b), 0);
  const floor = VARIANCE_SMOOTHING * (largest || 1);
  const byClass = counts.map((count, k) => {
    if (count === 0) return overall;
    return computeMoments(
      takeColumn(features, rowsWhere(rows, (row) => labels[row] === k)) as VectorColumn,
    );
  });
  return {
    modelType: "gaussian",
    pi: Float64Array.from(counts, (count) => Math.log(count / rows)),
    theta: byClass.map(({ mean }) => mean),
    sigma: byClass.map(({ std }, k) =>
      populationVariance(std, counts[k] || rows).map((v) => v + floor)
    ),
  };
}

export function fitNaiveBayes(
  data: TrainingSet,
  { modelType, smoothing }: { modelType: ModelType; smoothing: number },
): NaiveBayesState {
  const { features, labels, classes } = data;
  const { rows, width } = features;
  assertParametersFit(classes.length * width, 3);
  const counts = classCounts(labels, classes.length);
  if (modelType === "gaussian") return fitGaussian(data, counts);

  assertValidFeatures(features, modelType);
  const sums = classes.map(() => new Float64Array(width));
  const entries = new RowEntries(features);
  for (let row = 0; row < rows; row++) {
    const own = sums[labels[row]];
    for (let i = entries.load(row) - 1; i >= 0; i--) own[entries.indices[i]] += entries.values[i];
  }
  const theta = sums.map((own, k) => {
    const total = modelType === "bernoulli"
      ? counts[k] + 2 * smoothing
      : own.reduce((a, b) => a + b, width * smoothing);
    return own.map((sum) => Math.log((sum + smoothing) / total));
  });
  // Spark knows only the classes that have rows, and smooths their shares too.
  const total = rows + smoothing * counts.filter((count) => count > 0).length;
  const pi = Float64Array.from(
    counts,
    (n) => n > 0 ? Math.log((n + smoothing) / total) : -Infinity,
  );
  return { modelType, pi, theta };
}
