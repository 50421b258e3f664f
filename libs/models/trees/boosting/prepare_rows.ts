import type { FitContext, TrainingSet } from "@perspec/plugin";
import { rowRange } from "@perspec/table";
import { type BinnedRows, binRows, type Bins, OTHER_CATEGORIES } from "../binning/bin_rows.ts";
import { type FeatureColumn, featureColumns } from "../binning/feature_columns.ts";
import { balancedThresholds, valueCounts } from "../binning/thresholds.ts";
import { type BoostingOptions, MAX_BINS } from "./options.ts";
import { type StackedRows, withValidation } from "./validation.ts";

/** Thresholds are found from at most this many values. */
const MAX_SAMPLE = 30_000;

export interface BoostingRows extends Omit<StackedRows, "features"> {
  readonly binned: BinnedRows;
  readonly classCount: number;
  /** The fewest training rows in a leaf. */
  readonly minRows: number;
}

/** Each of the most frequent categories gets a bin, and the others share the first. */
function categoryBins(nonZeros: Float64Array, rows: number, categories: number): Bins {
  if (categories <= MAX_BINS) return { categories: Array.from(rowRange(0, categories)) };
  const counts = new Uint32Array(categories);
  counts[0] = rows - nonZeros.length;
  for (let i = 0; i < nonZeros.length; i++) counts[nonZeros[i]]++;
  const frequent = rowRange(0, categories).sort((a, b) => counts[b] - counts[a] || a - b);
  return { categories: [OTHER_CATEGORIES, ...frequent.slice(0, MAX_BINS - 1).sort()] };
}

/** Sets validation rows aside, and bins all rows by what the training rows hold. */
export function prepareRows(
  data: TrainingSet,
  options: BoostingOptions,
  context: FitContext,
): BoostingRows {
  const { features, labels, trainingRows } = withValidation(data, options, context);
  const minRows = options.minInstancesPerNode ?? Math.min(Math.ceil(trainingRows / 20), 20);

  function chooseBins({ rows, values, categories, oneHotWidth }: FeatureColumn): Bins | undefined {
    let end = rows.length;
    while (end > 0 && rows[end - 1] >= trainingRows) end--;
    // No split could leave enough rows on the side of the non-zeros.
    if (end < minRows) return undefined;
    const nonZeros = values.subarray(0, end);
    if (categories > 2 || oneHotWidth) return categoryBins(nonZeros, trainingRows, categories);
    const counts = valueCounts(nonZeros, trainingRows, MAX_SAMPLE);
    return { thresholds: balancedThresholds(counts, options.maxBins) };
  }

  const binned = binRows(featureColumns(features, MAX_BINS - 1), features.rows, chooseBins);
  return { binned, labels, trainingRows, minRows, classCount: data.classes.length };
}
