import { type Random, seededRandom } from "@perspec/random";
import type { BinnedFeature, BinnedRows } from "../binning/bin_rows.ts";
import { subsetSize } from "../feature_subset.ts";
import { addGain, type Gains } from "../model/importances.ts";
import { encodeTrees, isLeaf, type Leaf, leafOfCounts } from "../model/state.ts";
import type { TreeNode, Trees } from "../model/state.ts";
import { Bag } from "./bag.ts";
import type { ForestOptions } from "./options.ts";
import { type LeftBins, SplitFinder } from "./split_finder.ts";

/** All that growing a forest's trees depends on. It survives a structured clone. */
export interface ForestProblem {
  readonly binned: BinnedRows;
  /** How many features there are, with those that cannot be split. */
  readonly width: number;
  readonly labels: Int32Array;
  readonly classCount: number;
  readonly options: ForestOptions & { readonly seed: number };
}

function majority({ classes, values }: Leaf): number {
  return classes[values.reduce((best, value, i) => value > values[best] ? i : best, 0)];
}

function makeSplitNode(
  { feature, thresholds, binCount }: BinnedFeature,
  leftBins: LeftBins,
  left: TreeNode,
  right: TreeNode,
): TreeNode {
  if (typeof leftBins === "number") {
    return { feature, threshold: thresholds![leftBins], yes: left, no: right };
  }
  if (binCount > 2) {
    return { feature, categories: leftBins.toSorted((a, b) => a - b), yes: left, no: right };
  }
  const [yes, no] = leftBins[0] === 0 ? [left, right] : [right, left];
  return { feature, threshold: 0.5, yes, no };
}

/** Grows trees depth first. One thread uses it for one tree after another. */
export class ForestTreeGrower {
  private readonly bag: Bag;
  private readonly finder: SplitFinder;
  private readonly subsetSize: number;
  /** Per bin of a sparse feature: where it counts in `histogram`, or -1. */
  private readonly targets: Int32Array;
  private readonly goesLeft: Uint8Array;
  /** Per feature: the number of the last draw that took it. */
  private readonly drawnIn: Float64Array;
  private draws = 0;
  private histogram = new Int32Array(0);
  private gains: Gains = new Map();
  private random: Random = () => 0;

  constructor(private readonly problem: ForestProblem) {
    const { binned, labels, classCount, options, width } = problem;
    const { featureSubsetStrategy: strategy, numTrees } = options;
    this.bag = new Bag(binned, labels, classCount);
    this.finder = new SplitFinder(classCount, options);
    this.subsetSize = subsetSize(strategy === "auto" && numTrees > 1 ? "sqrt" : strategy, width);
    this.targets = new Int32Array(binned.binCount).fill(-1);
    this.goesLeft = new Uint8Array(binned.binCount);
    this.drawnIn = new Float64Array(this.subsetSize < width ? width : 0);
  }

  /** The tree with this number, which is the same on any thread. */
  grow(tree: number): { trees: Trees; gains: Gains } {
    const { options } = this.problem;
    this.random = seededRandom(options.seed, `tree ${tree}`);
    this.gains = new Map();
    const counts = this.bag.draw(options, this.random);
    const root = this.node(0, this.bag.size, counts, options.maxDepth);
    return { trees: encodeTrees([root]), gains: this.gains };
  }

  private node(start: number, end: number, counts: Int32Array, depthLeft: number): TreeNode {
    const { finder, goesLeft } = this;
    let total = 0;
    for (let k = 0; k < counts.length; k++) total += counts[k];
    if (depthLeft === 0 || counts.includes(total)) return leafOfCounts(counts);
    finder.reset(counts, total);
    this.scanFeatures(start, end, counts);
    const { feature, leftBins, gain } = finder;
    if (!feature) return leafOfCounts(counts);

    const leftCounts = finder.leftCounts.slice();
    const rightCounts = counts.map((count, k) => count - leftCounts[k]);
    goesLeft.fill(0, 0, feature.binCount);
    if (typeof leftBins === "number") goesLeft.fill(1, 0, leftBins + 1);
    else for (const bin of leftBins) goesLeft[bin] = 1;
    const middle = depthLeft > 1 ? this.bag.partition(start, end, feature, goesLeft) : start;
    const left = this.node(start, middle, leftCounts, depthLeft - 1);
    const right = this.node(middle, end, rightCounts, depthLeft - 1);
    // Spark merges two leaves that predict the same class.
    if (isLeaf(left) && isLeaf(right) && majority(left) === majority(right)) {
      return leafOfCounts(counts);
    }
    addGain(this.gains, feature.feature, gain * total);
    return makeSplitNode(feature, leftBins, left, right);
  }

  /** Floyd's sample. As in Spark, features that cannot be split take part, as the last numbers. */
  private drawFeatures(): readonly BinnedFeature[] {
    const { width, binned: { features } } = this.problem;
    if (this.subsetSize >= width) return features;
    const drawn = [];
    this.draws++;
    for (let last = width - this.subsetSize; last < width; last++) {
      const pick = Math.floor(this.random() * (last + 1));
      const taken = this.drawnIn[pick] === this.draws ? last : pick;
      this.drawnIn[taken] = this.draws;
      if (taken < features.length) drawn.push(features[taken]);
    }
    return drawn;
  }

  private scanFeatures(start: number, end: number, counts: Int32Array): void {
    const { bag, targets, problem: { classCount } } = this;
    const features = this.drawFeatures();
    const size = features.reduce((sum, { binCount }) => sum + binCount * classCount, 0);
    if (this.histogram.length < size) this.histogram = new Int32Array(size);
    const histogram = this.histogram.fill(0, 0, size);

    let first = 0;
    const columns: Uint16Array[] = [];
    const firsts: number[] = [];
    for (const { column, firstBin, binCount } of features) {
      if (column) {
        columns.push(column);
        firsts.push(first);
      } else {
        for (let bin = 0; bin < binCount; bin++) targets[firstBin + bin] = first + bin * classCount;
      }
      first += binCount * classCount;
    }
    bag.countDense(start, end, columns, firsts, histogram);
    if (columns.length < features.length) bag.countSparse(start, end, targets, histogram);

    first = 0;
    for (const feature of features) {
      const { column, firstBin, binCount, zeroBin } = feature;
      if (!column) {
        for (let bin = 0; bin < binCount; bin++) targets[firstBin + bin] = -1;
        for (let k = 0; k < classCount; k++) {
          let zeros = counts[k];
          for (let bin = 0; bin < binCount; bin++) zeros -= histogram[first + bin * classCount + k];
          histogram[first + zeroBin * classCount + k] += zeros;
        }
      }
      this.finder.scan(feature, histogram, first);
      first += binCount * classCount;
    }
  }
}
