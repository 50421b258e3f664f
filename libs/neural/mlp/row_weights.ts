import { classCounts, type TrainingSet } from "@perspec/plugin";
import type { Settings } from "./settings.ts";

/** Spark averages the means of blocks, so the rows of a partition's short last block weigh more. */
function blockWeights(partitions: readonly number[], blockSize: number, out: Float64Array): void {
  let start = 0;
  for (const rows of partitions) {
    const short = rows % blockSize;
    start += rows;
    out.fill(blockSize / short, start - short, start);
  }
}

function classWeightsOf(data: TrainingSet, given: NonNullable<Settings["classWeights"]>): number[] {
  if (given === "balanced") return classCounts(data.labels, data.classes.length).map((n) => 1 / n);
  const byName = new Map(Object.entries(given));
  return data.classes.map((label) => byName.get(String(label)) ?? 1);
}

/** How much each row counts towards the loss, relative to the others. */
export function rowWeights(data: TrainingSet, settings: Settings): Float64Array {
  const weights = new Float64Array(data.labels.length).fill(1);
  if (settings.solver !== "adam") blockWeights(data.partitions, settings.blockSize, weights);
  if (settings.classWeights) {
    const byClass = classWeightsOf(data, settings.classWeights);
    for (let row = 0; row < weights.length; row++) weights[row] *= byClass[data.labels[row]];
  }
  return weights;
}
