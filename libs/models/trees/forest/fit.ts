import {
  joinParallelMap,
  parallelMap,
  type ParallelMapHandle,
} from "@perspec/compute/parallel-map";
import type { FitContext, Fitted, TrainingSet } from "@perspec/plugin";
import { toShared } from "@perspec/table";
import { binRows, type Bins } from "../binning/bin_rows.ts";
import { type FeatureColumn, featureColumns } from "../binning/feature_columns.ts";
import { sparkThresholds, valueCounts } from "../binning/thresholds.ts";
import { withCategoryNames } from "../model/category_names.ts";
import { featureImportances } from "../model/importances.ts";
import { joinTrees, type TreesState } from "../model/state.ts";
import { type ForestProblem, ForestTreeGrower } from "./grower.ts";
import { type ForestOptions, MAX_BINS } from "./options.ts";

/** Spark finds its thresholds from all rows up to this many, or `maxBins` squared if that is more. */
const MIN_SAMPLE = 10_000;

/** Up to this width every feature gets a column, as walking the rows' non-zeros is slower. */
const MAX_DENSE_WIDTH = 128;

export interface ForestJob {
  readonly problem: ForestProblem;
  readonly handle: ParallelMapHandle;
}

function chooseBins({ values, categories }: FeatureColumn, rows: number, maxBins: number): Bins {
  if (categories > 1 && categories <= MAX_BINS) {
    return { categories: Array.from({ length: categories }, (_, category) => category) };
  }
  const counts = valueCounts(values, rows, Math.max(maxBins ** 2, MIN_SAMPLE));
  return { thresholds: sparkThresholds(counts, maxBins).slice(0, MAX_BINS - 1) };
}

function inSharedMemory({ binned, labels, ...rest }: ForestProblem): ForestProblem {
  const features = binned.features.map((f) => ({ ...f, column: f.column && toShared(f.column) }));
  const [offsets, entries] = [binned.offsets, binned.entries].map(toShared);
  return { ...rest, labels: toShared(labels), binned: { ...binned, features, offsets, entries } };
}

export function fitForest(
  { features, labels, classes }: TrainingSet,
  options: ForestOptions,
  context: FitContext,
): Fitted<TreesState> {
  const { rows, width } = features;
  const { numTrees, seed = context.seed } = options;
  const maxBins = Math.min(options.maxBins, rows);
  const problem = {
    binned: binRows(
      featureColumns(features, 0),
      rows,
      (column) => chooseBins(column, rows, maxBins),
      width <= MAX_DENSE_WIDTH ? rows : undefined,
    ),
    width,
    labels: new Int32Array(labels),
    classCount: classes.length,
    options: { ...options, maxBins, seed },
  };
  const grower = new ForestTreeGrower(problem);
  const grown = parallelMap(
    numTrees,
    (tree) => {
      context.progress(tree / numTrees);
      return grower.grow(tree);
    },
    context.threads,
    (handle) => context.shareWork({ problem: inSharedMemory(problem), handle } satisfies ForestJob),
  );
  const state = {
    classCount: classes.length,
    trees: joinTrees(grown.map(({ trees }) => trees)),
    importances: featureImportances(grown.map(({ gains }) => gains)),
  };
  return { state: withCategoryNames(state, features) };
}

/** Grows trees of another thread's forest. */
export function joinForest({ problem, handle }: ForestJob): void {
  const grower = new ForestTreeGrower(problem);
  joinParallelMap(handle, (tree) => grower.grow(tree));
}
