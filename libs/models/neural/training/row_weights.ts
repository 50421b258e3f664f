import { classCounts, type TrainingSet } from "@perspec/plugin";
import { countBelow, type Numbers } from "@perspec/table";
import type { MlpSettings } from "../mlp/settings.ts";

/** Spark averages the means of blocks, so the rows of a partition's short last block weigh more. */
function applyBlockWeights(
  weights: Float64Array,
  train: Uint32Array,
  partitions: readonly number[],
  blockSize: number,
): void {
  let [end, partitionEnd] = [0, 0];
  for (const rows of partitions) {
    const start = end;
    partitionEnd += rows;
    end = countBelow(train, partitionEnd);
    const short = (end - start) % blockSize;
    for (let i = end - short; i < end; i++) weights[train[i]] = blockSize / short;
  }
}

function resolveClassWeights(
  data: TrainingSet,
  given: NonNullable<MlpSettings["classWeights"]>,
): number[] {
  if (given === "balanced") {
    return classCounts(data.labels, data.classes.length).map((n) => 1 / (n || 1));
  }
  const byName = new Map(Object.entries(given));
  return data.classes.map((label) => byName.get(String(label)) ?? 1);
}

/**
 * How much each row of `labels` counts towards a loss, relative to the others. `train` has those of
 * them that are trained on, and so lie in blocks.
 */
export function rowWeights(
  data: TrainingSet,
  settings: MlpSettings,
  labels: Numbers,
  train?: Uint32Array,
): Float64Array {
  const weights = new Float64Array(labels.length).fill(1);
  if (train && settings.solver !== "adam") {
    applyBlockWeights(weights, train, data.partitions, settings.blockSize);
  }
  if (settings.classWeights) {
    const byClass = resolveClassWeights(data, settings.classWeights);
    for (let row = 0; row < weights.length; row++) weights[row] *= byClass[labels[row]];
  }
  return weights;
}
