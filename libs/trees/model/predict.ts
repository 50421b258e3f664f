import type { ModelOutput } from "@perspec/plugin";
import { exp } from "@perspec/runtime/math";
import { forEachEntry, type VectorColumn } from "@perspec/table";
import { LEAF, type TreesState } from "./state.ts";
import { type TreeTables, treeTables } from "./tables.ts";

/** Each tree is walked for a block of rows at once, so that it stays in the cache. */
const BLOCK_VALUES = 2 ** 14;

interface Predictor extends TreeTables {
  /** Per feature: the input that it sets, or -1. */
  readonly inputOf: Int32Array;
  /** Per feature: the category that it stands for in a run of one-hot features, or 0. */
  readonly categoryOf: Int32Array;
}

const predictors = new WeakMap<TreesState, Predictor>();

function predictorOf(state: TreesState): Predictor {
  const tables = treeTables(state);
  const widths = new Map(state.oneHots?.map(({ feature, width }) => [feature, width]));
  const end = tables.inputFeatures.reduce((end, f) => Math.max(end, f + (widths.get(f) ?? 1)), 0);
  const inputOf = new Int32Array(end).fill(-1);
  const categoryOf = new Int32Array(end);
  tables.inputFeatures.forEach((feature, input) => {
    inputOf.fill(input, feature, feature + (widths.get(feature) ?? 1));
    for (let i = 0; i < (widths.get(feature) ?? 0); i++) categoryOf[feature + i] = i + 1;
  });
  const predictor = { ...tables, inputOf, categoryOf };
  predictors.set(state, predictor);
  return predictor;
}

/** Adds every tree's leaf to the sums of each row of the block. */
function addLeaves(
  { roots, inputs, noBranches, thresholds, starts, keys, values, inputFeatures }: TreeTables,
  block: Float64Array,
  sums: Float64Array,
  classCount: number,
): void {
  const width = inputFeatures.length;
  for (let tree = 0; tree < roots.length; tree++) {
    for (let row = 0, out = 0; out < sums.length; row += width, out += classCount) {
      let node = roots[tree];
      for (let input; (input = inputs[node]) !== LEAF;) {
        const value = block[row + input];
        const threshold = thresholds[node];
        if (value <= threshold) node++;
        else if (value > threshold) node = noBranches[node];
        else {
          const word = starts[node] + (value >>> 5);
          const isMember = value >>> 0 === value && word < starts[node + 1] &&
            (keys[word] >>> value & 1) === 1;
          node = isMember ? node + 1 : noBranches[node];
        }
      }
      for (let at = starts[node]; at < starts[node + 1]; at++) sums[out + keys[at]] += values[at];
    }
  }
}

function leafSums(features: VectorColumn, state: TreesState): Float64Array {
  const predictor = predictors.get(state) ?? predictorOf(state);
  const { inputOf, categoryOf, inputFeatures: { length: width } } = predictor;
  const { classCount, baseScores } = state;
  const sums = new Float64Array(features.rows * classCount);
  if (baseScores) sums.forEach((_, at) => sums[at] = baseScores[at % classCount]);

  const blockRows = Math.min(Math.ceil(BLOCK_VALUES / (width + 1)), features.rows);
  const block = new Float64Array(blockRows * width);
  let start = 0;
  function setInput(feature: number, value: number): void {
    if (value === 0 || feature >= inputOf.length || inputOf[feature] < 0) return;
    block[start + inputOf[feature]] = categoryOf[feature] || value;
  }
  for (let first = 0; first < features.rows; first += blockRows) {
    const end = Math.min(first + blockRows, features.rows);
    block.fill(0);
    for (let row = first; row < end; row++) {
      start = (row - first) * width;
      forEachEntry(features, row, setInput);
    }
    addLeaves(predictor, block, sums.subarray(first * classCount, end * classCount), classCount);
  }
  return sums;
}

export function predictTrees(features: VectorColumn, state: TreesState): ModelOutput {
  const { classCount, baseScores } = state;
  const sums = leafSums(features, state);
  for (let start = 0, end = classCount; start < sums.length; start = end, end += classCount) {
    if (baseScores) {
      let highest = -Infinity;
      for (let at = start; at < end; at++) highest = Math.max(highest, sums[at]);
      for (let at = start; at < end; at++) sums[at] = exp(sums[at] - highest);
    }
    let total = 0;
    for (let at = start; at < end; at++) total += sums[at];
    for (let at = start; at < end; at++) sums[at] /= total;
  }
  return { probabilities: sums };
}
