import type { Random } from "@perspec/random";
import type { BinnedFeature, BinnedRows } from "../binning/bin_rows.ts";
import type { ForestOptions } from "./options.ts";

/** A row's class and how often it was drawn share one word. */
const COUNT_BITS = 5;
const MAX_COUNT = 2 ** COUNT_BITS - 1;

/** For each count: the probability that a row is drawn at most that often. */
function cumulativeProbabilities({ bootstrap, subsamplingRate }: ForestOptions): Float64Array {
  const cumulative = new Float64Array(MAX_COUNT + 1).fill(1);
  if (!bootstrap) return cumulative.fill(1 - subsamplingRate, 0, 1);
  for (let n = 0, poisson = Math.exp(-subsamplingRate), sum = 0; n < MAX_COUNT; n++) {
    cumulative[n] = sum += poisson;
    poisson *= subsamplingRate / (n + 1);
  }
  return cumulative;
}

/** The rows drawn for one tree. Each node owns a range of them. */
export class Bag {
  size = 0;
  private readonly rows: Int32Array;
  private readonly tags: Int32Array;
  private readonly rightRows: Int32Array;
  private readonly rightTags: Int32Array;

  constructor(
    private readonly binned: BinnedRows,
    private readonly labels: Int32Array,
    private readonly classCount: number,
  ) {
    this.rows = new Int32Array(binned.rows);
    this.tags = new Int32Array(binned.rows);
    this.rightRows = new Int32Array(binned.rows);
    this.rightTags = new Int32Array(binned.rows);
  }

  /** Draws the rows anew, and returns their class counts. */
  draw(options: ForestOptions, random: Random): Int32Array {
    const { rows, tags, labels } = this;
    const cumulative = cumulativeProbabilities(options);
    const counts = new Int32Array(this.classCount);
    let size = 0;
    for (let row = 0; row < labels.length; row++) {
      const draw = random();
      // The first comparisons are unpredictable, so they are counted and not branched on.
      let count = Number(draw >= cumulative[0]) + Number(draw >= cumulative[1]) +
        Number(draw >= cumulative[2]);
      while (draw >= cumulative[count]) count++;
      rows[size] = row;
      tags[size] = labels[row] << COUNT_BITS | count;
      counts[labels[row]] += count;
      size += Number(count > 0);
    }
    this.size = size;
    // A tree needs a row, and a sample of very few rows can come out empty.
    return size > 0
      ? counts
      : this.draw({ ...options, bootstrap: false, subsamplingRate: 1 }, random);
  }

  /** Adds the class counts in each bin of these columns to `histogram`, from `firsts` on. */
  countDense(
    start: number,
    end: number,
    columns: readonly Uint16Array[],
    firsts: readonly number[],
    histogram: Int32Array,
  ): void {
    let i = 0;
    for (; i + 3 <= columns.length; i += 3) {
      this.countThree(start, end, columns, firsts, i, histogram);
    }
    for (; i < columns.length; i++) this.countOne(start, end, columns[i], firsts[i], histogram);
  }

  private countOne(
    start: number,
    end: number,
    column: Uint16Array,
    first: number,
    histogram: Int32Array,
  ): void {
    const { rows, tags, classCount } = this;
    for (let i = start; i < end; i++) {
      const tag = tags[i];
      histogram[first + column[rows[i]] * classCount + (tag >> COUNT_BITS)] += tag & MAX_COUNT;
    }
  }

  /** Additions to one bin wait for each other, so counting three columns at once hides that delay. */
  private countThree(
    start: number,
    end: number,
    columns: readonly Uint16Array[],
    firsts: readonly number[],
    at: number,
    histogram: Int32Array,
  ): void {
    const { rows, tags, classCount } = this;
    const a = columns[at], b = columns[at + 1], c = columns[at + 2];
    const ofA = firsts[at], ofB = firsts[at + 1], ofC = firsts[at + 2];
    for (let i = start; i < end; i++) {
      const row = rows[i], label = tags[i] >> COUNT_BITS, count = tags[i] & MAX_COUNT;
      histogram[ofA + a[row] * classCount + label] += count;
      histogram[ofB + b[row] * classCount + label] += count;
      histogram[ofC + c[row] * classCount + label] += count;
    }
  }

  /** The same for the non-zeros of all sparse features. `targets` says where each bin counts. */
  countSparse(start: number, end: number, targets: Int32Array, histogram: Int32Array): void {
    const { rows, tags, binned: { offsets, entries } } = this;
    for (let i = start; i < end; i++) {
      const tag = tags[i];
      for (let at = offsets[rows[i]], last = offsets[rows[i] + 1]; at < last; at++) {
        const target = targets[entries[at]];
        if (target >= 0) histogram[target + (tag >> COUNT_BITS)] += tag & MAX_COUNT;
      }
    }
  }

  /** Moves the rows whose bin has a 1 in `goesLeft` to the front, and returns where they end. */
  partition(start: number, end: number, feature: BinnedFeature, goesLeft: Uint8Array): number {
    const { rows, tags, rightRows, rightTags } = this;
    const { column } = feature;
    let left = start;
    let right = 0;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const isLeft = goesLeft[column ? column[row] : this.sparseBin(row, feature)];
      tags[left] = rightTags[right] = tags[i];
      rows[left] = rightRows[right] = row;
      left += isLeft;
      right += 1 - isLeft;
    }
    for (let i = 0; i < right; i++) {
      rows[left + i] = rightRows[i];
      tags[left + i] = rightTags[i];
    }
    return left;
  }

  private sparseBin(row: number, { firstBin, binCount, zeroBin }: BinnedFeature): number {
    const { offsets, entries } = this.binned;
    for (let at = offsets[row], end = offsets[row + 1]; at < end; at++) {
      const bin = entries[at] - firstBin;
      if (bin >= 0) return bin < binCount ? bin : zeroBin;
    }
    return zeroBin;
  }
}
