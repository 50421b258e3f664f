/** A unit is what a random split deals out: a group, or else a row with its copies. */
import { type Random, shuffle } from "@perspec/random";
import { type Numbers, rowLoops, rowRange } from "@perspec/table";

/** The mark of a unit that is never held out. */
export const NO_FOLD = -1;

/** The rows that share a value, numbered in order of appearance. */
export interface Groups {
  readonly count: number;
  /** Each row's group; -1 where the value is missing. */
  readonly ofRow: Int32Array;
}

function countAbove(values: Numbers): number {
  let largest = -1;
  for (let row = 0; row < values.length; row++) largest = Math.max(largest, values[row]);
  return largest + 1;
}

/** The units of rows with equal keys, which are whole numbers. A negative key equals no other. */
export function findUnits(keys: Numbers): Groups {
  const unitOfKey = new Int32Array(countAbove(keys)).fill(-1);
  const ofRow = new Int32Array(keys.length);
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    if (key >= 0 && unitOfKey[key] < 0) unitOfKey[key] = count++;
    ofRow[row] = key < 0 ? count++ : unitOfKey[key];
  }
  return { count, ofRow };
}

/** Each unit's first row. */
export function firstRows({ count, ofRow }: Groups): Uint32Array {
  const first = new Uint32Array(count);
  for (let row = ofRow.length - 1; row >= 0; row--) first[ofRow[row]] = row;
  return first;
}

function countByClass(labels: Numbers): number[] {
  return Array.from(rowLoops.countCodes(labels, countAbove(labels)));
}

/** The class that stands for each group in a stratified draw: the rarest one among its rows. */
export function groupLabels({ count, ofRow }: Groups, labels: Numbers): Int32Array {
  const totals = countByClass(labels);
  const rarest = new Int32Array(count).fill(-1);
  ofRow.forEach((group, row) => {
    if (totals[labels[row]] < (totals[rarest[group]] ?? Infinity)) rarest[group] = labels[row];
  });
  return rarest;
}

/** Deals units to the folds in turn, class by class. `keepClasses` holds back a class's only unit. */
export function dealFolds(
  labels: Int32Array,
  count: number,
  random: Random,
  keepClasses = false,
): Int32Array {
  const sizes = countByClass(labels).map((size) => keepClasses && size < 2 ? 0 : size);
  let dealt = 0;
  const next = sizes.map((size) => (dealt += size) - size);
  const folds = new Int32Array(labels.length).fill(NO_FOLD);
  for (const unit of shuffle(rowRange(0, labels.length), random)) {
    if (sizes[labels[unit]] > 0) folds[unit] = next[labels[unit]]++ % count;
  }
  return folds;
}

/** Puts this fraction of each class's units in fold 0: at least `min`, but never all. */
export function drawFraction(
  labels: Int32Array,
  fraction: number,
  random: Random,
  min: number,
): Int32Array {
  const wanted = countByClass(labels)
    .map((size) => Math.min(Math.max(Math.round(size * fraction), min), size - 1));
  const folds = new Int32Array(labels.length).fill(NO_FOLD);
  for (const unit of shuffle(rowRange(0, labels.length), random)) {
    if (wanted[labels[unit]]-- > 0) folds[unit] = 0;
  }
  return folds;
}
