/**
 * Finds a node's best split as Spark does. Equal gains are common in small nodes, so the order of
 * the candidates and of each floating-point operation is Spark's: the first best one wins.
 *
 * @module
 */
import type { BinnedFeature } from "../binning/bin_rows.ts";
import type { TreeOptions } from "./options.ts";

type Impurity = (counts: Int32Array, start: number, end: number, total: number) => number;

const IMPURITIES: Record<TreeOptions["impurity"], Impurity> = {
  gini(counts, start, end, total) {
    let impurity = 1;
    for (let at = start; at < end; at++) {
      const share = counts[at] / total;
      impurity -= share * share;
    }
    return impurity;
  },
  entropy(counts, start, end, total) {
    let impurity = 0;
    for (let at = start; at < end; at++) {
      const share = counts[at] / total;
      if (share > 0) impurity -= share * (Math.log(share) / Math.LN2);
    }
    return impurity;
  },
};

/** The bins that go left: those up to and with a number, or those in a list. */
export type LeftBins = number | readonly number[];

export class SplitFinder {
  gain = 0;
  feature?: BinnedFeature;
  leftBins: LeftBins = 0;
  /** The class counts on the left of the best split. */
  readonly leftCounts: Int32Array;

  private readonly measureImpurity: Impurity;
  /** With more than two classes, every subset of up to this many categories is tried. */
  private readonly maxUnordered: number;
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  private counts: Int32Array;
  private total = 0;
  private impurity = 0;

  constructor(private readonly classCount: number, private readonly options: TreeOptions) {
    this.measureImpurity = IMPURITIES[options.impurity];
    this.maxUnordered = classCount > 2 ? Math.floor(Math.log2((options.maxBins >> 1) + 1) + 1) : 0;
    this.leftCounts = new Int32Array(classCount);
    this.left = new Int32Array(classCount);
    this.right = new Int32Array(classCount);
    this.counts = this.left;
  }

  /** Starts on a node with these class counts. */
  reset(counts: Int32Array, total: number): void {
    this.counts = counts;
    this.total = total;
    this.impurity = this.measureImpurity(counts, 0, this.classCount, total);
    this.gain = 0;
    this.feature = undefined;
  }

  /** Tries the splits of a feature, whose class counts lie bin after bin from `start`. */
  scan(feature: BinnedFeature, histogram: Int32Array, start: number): void {
    const { binCount } = feature;
    if (feature.thresholds) this.scanInOrder(feature, histogram, start);
    else if (binCount <= this.maxUnordered) this.scanSubsets(feature, histogram, start);
    else this.scanInOrder(feature, histogram, start, this.sortedBins(binCount, histogram, start));
  }

  private scanInOrder(
    feature: BinnedFeature,
    histogram: Int32Array,
    start: number,
    order?: readonly number[],
  ): void {
    this.clearLeft();
    let best = -1;
    for (let i = 0, leftTotal = 0; i < (order?.length ?? feature.binCount) - 1; i++) {
      const added = this.addToLeft(histogram, start + (order ? order[i] : i) * this.classCount);
      leftTotal += added;
      if (leftTotal === this.total) break;
      if (added > 0 && this.improves(feature, leftTotal)) best = i;
    }
    if (best >= 0) this.leftBins = order ? order.slice(0, best + 1) : best;
  }

  private scanSubsets(feature: BinnedFeature, histogram: Int32Array, start: number): void {
    const bins = feature.categories!;
    for (let subset = 1; subset < 1 << (bins.length - 1); subset++) {
      this.clearLeft();
      let leftTotal = 0;
      for (let bin = 0; bin < bins.length; bin++) {
        if (subset >> bin & 1) {
          leftTotal += this.addToLeft(histogram, start + bin * this.classCount);
        }
      }
      if (this.improves(feature, leftTotal)) this.leftBins = bins.filter((b) => subset >> b & 1);
    }
  }

  /** The categories that have rows: by their count of class 1 or, with more classes, impurity. */
  private sortedBins(binCount: number, histogram: Int32Array, start: number): number[] {
    const { classCount } = this;
    if (binCount === 2 && classCount === 2) {
      return histogram[start + 1] <= histogram[start + 3] ? [0, 1] : [1, 0];
    }
    const [bins, keys]: number[][] = [[], []];
    for (let bin = 0, at = start; bin < binCount; bin++, at += classCount) {
      let total = 0;
      for (let k = 0; k < classCount; k++) total += histogram[at + k];
      if (total > 0) bins.push(bin);
      keys.push(
        classCount > 2
          ? this.measureImpurity(histogram, at, at + classCount, total)
          : histogram[at + 1],
      );
    }
    return bins.sort((a, b) => keys[a] - keys[b]);
  }

  private clearLeft(): void {
    for (let k = 0; k < this.classCount; k++) this.left[k] = 0;
  }

  /** Returns how many rows it added. */
  private addToLeft(histogram: Int32Array, start: number): number {
    let added = 0;
    for (let k = 0; k < this.classCount; k++) {
      this.left[k] += histogram[start + k];
      added += histogram[start + k];
    }
    return added;
  }

  /** Keeps the split that `left` stands for, if it is allowed and the best so far. */
  private improves(feature: BinnedFeature, leftTotal: number): boolean {
    const { left, right, total, classCount, options } = this;
    const rightTotal = total - leftTotal;
    if (Math.min(leftTotal, rightTotal) < options.minInstancesPerNode) return false;
    for (let k = 0; k < classCount; k++) right[k] = this.counts[k] - left[k];
    const gain = this.impurity -
      leftTotal / total * this.measureImpurity(left, 0, classCount, leftTotal) -
      rightTotal / total * this.measureImpurity(right, 0, classCount, rightTotal);
    if (gain <= this.gain || gain < options.minInfoGain) return false;
    this.gain = gain;
    this.feature = feature;
    for (let k = 0; k < classCount; k++) this.leftCounts[k] = left[k];
    return true;
  }
}
