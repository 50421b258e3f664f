// `order` lists the rows so that each leaf owns a range of those that it is fitted to, and a range
// of those that only get its value. Which side a row takes is unpredictable, so nothing branches on
// it: the row is written to both, and one of them advances.
import { partStart, randomWord } from "./helpers.ts";
import { entries, entryOffsets, features, leftCounts, leftRows, order } from "./layout.ts";
import { rightRows, rowCount, shuffles, trainingRows } from "./layout.ts";
import { BIN_BYTES, type Feature, FEATURE_BYTES } from "./records.ts";

/** `memory.copy` on a shared memory calls into the engine, which costs more than most copies. */
// @inline
function copyRows(to: usize, from: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(to + at, v128.load(from + at));
  for (; at < bytes; at += 4) store<u32>(to + at, load<u32>(from + at));
}

/** Puts a random share of the training rows first in `order`, and returns how many they are. */
export function drawRows(rate: f64, seed: u32): usize {
  const limit = u64(rate * 4294967296), count = trainingRows, rows = order, end = rowCount;
  let drawn = rows, other = rightRows, row: usize = 0;
  if (rate < 1) {
    for (; row < count; row++) {
      const step = usize(u64(randomWord(seed, u32(row))) < limit) * 4;
      store<u32>(drawn, row);
      store<u32>(other, row);
      drawn += step;
      other += 4 - step;
    }
    copyRows(drawn, rightRows, other - rightRows);
  }
  // This may write past the last row, into the line's padding.
  for (; row < end; row += 4) {
    v128.store(rows + row * 4, i32x4.add(i32x4.splat(i32(row)), i32x4(0, 1, 2, 3)));
  }
  return rate < 1 ? (drawn - rows) / 4 : count;
}

// @inline
function sparseBin(row: usize, feature: Feature): usize {
  const end = entries + load<u32>(entryOffsets + row * 4, 4) * 4;
  for (let entry = entries + load<u32>(entryOffsets + row * 4) * 4; entry < end; entry += 4) {
    if (usize(load<u32>(entry)) < feature.start) continue;
    const bin = (usize(load<u32>(entry)) - feature.start) / BIN_BYTES;
    return bin < feature.binCount ? bin : feature.zeroBin;
  }
  return feature.zeroBin;
}

/** 1 if the row goes left. */
// @inline
function isLeftRow(row: usize, column: usize, goesLeft: usize): u32 {
  return load<u8>(goesLeft + load<u8>(column + row));
}

/** Sorts a part of a range into `leftRows` and `rightRows`, and returns how many went left. */
export function partition(
  part: usize,
  parts: usize,
  start: usize,
  end: usize,
  index: usize,
  goesLeft: usize,
): usize {
  const feature = changetype<Feature>(features + index * FEATURE_BYTES);
  const column = feature.column;
  const first = (start + partStart(part, parts, end - start)) * 4;
  const last = order + (start + partStart(part + 1, parts, end - start)) * 4;
  let left = leftRows + first, right = rightRows + first;
  let at = order + first;
  // Four rows at a time, so that their loads overlap.
  for (; column !== 0 && at + 16 <= last; at += 16) {
    const a = load<u32>(at), b = load<u32>(at, 4), c = load<u32>(at, 8), d = load<u32>(at, 12);
    const sides = isLeftRow(a, column, goesLeft) | isLeftRow(b, column, goesLeft) << 1 |
      isLeftRow(c, column, goesLeft) << 2 | isLeftRow(d, column, goesLeft) << 3;
    const rows = v128.load(at);
    v128.store(left, i8x16.swizzle(rows, v128.load(shuffles + sides * 16)));
    v128.store(right, i8x16.swizzle(rows, v128.load(shuffles + (sides ^ 15) * 16)));
    const step = usize(popcnt<u32>(sides)) * 4;
    left += step;
    right += 16 - step;
  }
  for (; at < last; at += 4) {
    const row = usize(load<u32>(at));
    const bin = column !== 0 ? usize(load<u8>(column + row)) : sparseBin(row, feature);
    const step = usize(load<u8>(goesLeft + bin)) * 4;
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right += 4 - step;
  }
  const count = (left - leftRows - first) / 4;
  store<u32>(leftCounts + part * 4, count);
  return count;
}

/** Copies a part's rows back to `order`, once all parts are sorted and `middle` is known. */
export function gatherSides(
  part: usize,
  parts: usize,
  start: usize,
  end: usize,
  middle: usize,
): void {
  let leftBefore: usize = 0;
  for (let other: usize = 0; other < part; other++) leftBefore += load<u32>(leftCounts + other * 4);
  const before = partStart(part, parts, end - start);
  const left = usize(load<u32>(leftCounts + part * 4));
  const right = partStart(part + 1, parts, end - start) - before - left;
  const first = (start + before) * 4;
  copyRows(order + (start + leftBefore) * 4, leftRows + first, left * 4);
  copyRows(order + (middle + before - leftBefore) * 4, rightRows + first, right * 4);
}
