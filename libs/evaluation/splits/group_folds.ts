import type { Groups } from "@perspec/folds";
import type { Numbers } from "@perspec/table";

/** How many rows each group has of each class: groups × `width`. */
export interface GroupCounts {
  readonly width: number;
  readonly counts: Uint32Array;
}

/** Without `labels`, all rows count as one class. */
export function countByGroup(groups: Groups, labels?: Numbers, classCount = 1): GroupCounts {
  const counts = new Uint32Array(groups.count * classCount);
  groups.ofRow.forEach((group, row) => {
    const label = labels?.[row] ?? 0;
    if (label >= 0) counts[group * classCount + label]++;
  });
  return { width: classCount, counts };
}

/** The standard deviation of `count` values with this sum and this sum of squares. */
function deviation(sum: number, squares: number, count: number): number {
  return Math.sqrt(Math.max(count * squares - sum * sum, 0)) / count;
}

/** How hard each group is to balance: its size or, with classes, how unevenly it has them. */
export function groupPriorities({ width, counts }: GroupCounts): Float64Array {
  return Float64Array.from({ length: counts.length / width }, (_, group) => {
    const own = counts.subarray(group * width, (group + 1) * width);
    if (width === 1) return own[0];
    return deviation(own.reduce((a, b) => a + b), own.reduce((a, b) => a + b * b, 0), width);
  });
}

/**
 * Each group's fold. In the given order, a group joins the fold where it leaves the classes spread
 * most evenly, and of equal folds the smallest: scikit-learn's `StratifiedGroupKFold`, and with one
 * class its `GroupKFold`.
 */
export function assignFolds({ width, counts }: GroupCounts, order: Numbers, k: number): Int32Array {
  const totals = new Float64Array(width);
  counts.forEach((count, i) => totals[i % width] += count);
  const inFold = new Float64Array(k * width);
  const sizes = new Float64Array(k);
  const [sums, squares] = [new Float64Array(width), new Float64Array(width)];

  function unevenness(group: number, fold: number): number {
    let total = 0;
    for (let c = 0; c < width; c++) {
      const added = counts[group * width + c];
      const grown = squares[c] + added * (2 * inFold[fold * width + c] + added);
      if (totals[c] > 0) total += deviation(sums[c] + added, grown, k) / totals[c];
    }
    return total;
  }

  const folds = new Int32Array(order.length);
  for (const group of order) {
    let best = 0;
    let least = Infinity;
    for (let fold = 0; fold < k; fold++) {
      const cost = unevenness(group, fold);
      const isTied = cost <= least * (1 + 1e-5) + 1e-8;
      if (cost < least || (isTied && sizes[fold] < sizes[best])) [best, least] = [fold, cost];
    }
    folds[group] = best;
    for (let c = 0; c < width; c++) {
      const added = counts[group * width + c];
      squares[c] += added * (2 * inFold[best * width + c] + added);
      sums[c] += added;
      inFold[best * width + c] += added;
      sizes[best] += added;
    }
  }
  return folds;
}
