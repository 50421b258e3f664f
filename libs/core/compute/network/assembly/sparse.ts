// The first layer's sparse inputs. Here each SIMD lane holds a different output, not a different
// row. An entry then reads one row of the matrix, once for all the rows of its run.
import { add, madd, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";
import { Entry, Run } from "./records.ts";

const MAX_VECTORS: usize = 4;

// @inline
function entryValue(entry: usize): v128 {
  return v128.load_splat<Real>(entry, offsetof<Entry>("value"));
}

// @inline
function entryInput(entry: usize): usize {
  return changetype<Entry>(entry).input;
}

/** For `width` vectors of outputs: gives each row the weighted sum of its entries. */
// deno-fmt-ignore
// @inline
function sumColumns(
  width: usize, runs: usize, rows: usize, matrix: usize, byRow: usize, rowBytes: usize,
): void {
  for (const end = byRow + rows * rowBytes; byRow < end; runs += offsetof<Run>()) {
    const run = changetype<Run>(runs);
    let s0 = i32x4.splat(0), s1 = s0, s2 = s0, s3 = s0;
    let entry = run.firstEntry;
    const endEntry = run.endEntry;
    do {
      const x = entryValue(entry);
      const at = matrix + entryInput(entry) * rowBytes;
      s0 = madd(x, v128.load(at), s0);
      if (width > 1) s1 = madd(x, v128.load(at, 16), s1);
      if (width > 2) s2 = madd(x, v128.load(at, 32), s2);
      if (width > 3) s3 = madd(x, v128.load(at, 48), s3);
    } while ((entry += offsetof<Entry>()) < endEntry);
    const endRow = byRow + run.rows * rowBytes;
    do {
      v128.store(byRow, s0);
      if (width > 1) v128.store(byRow, s1, 16);
      if (width > 2) v128.store(byRow, s2, 32);
      if (width > 3) v128.store(byRow, s3, 48);
    } while ((byRow += rowBytes) < endRow);
  }
}

/** For `width` vectors of outputs: adds each run's deltas to the gradient of its entries. */
// deno-fmt-ignore
// @inline
function scatterColumns(
  width: usize, runs: usize, rows: usize, gradient: usize, byRow: usize, rowBytes: usize,
): void {
  for (const end = byRow + rows * rowBytes; byRow < end; runs += offsetof<Run>()) {
    const run = changetype<Run>(runs);
    let s0 = i32x4.splat(0), s1 = s0, s2 = s0, s3 = s0;
    const endRow = byRow + run.rows * rowBytes;
    do {
      s0 = add(s0, v128.load(byRow));
      if (width > 1) s1 = add(s1, v128.load(byRow, 16));
      if (width > 2) s2 = add(s2, v128.load(byRow, 32));
      if (width > 3) s3 = add(s3, v128.load(byRow, 48));
    } while ((byRow += rowBytes) < endRow);
    let entry = run.firstEntry;
    const endEntry = run.endEntry;
    do {
      const x = entryValue(entry);
      const at = gradient + entryInput(entry) * rowBytes;
      v128.store(at, madd(x, s0, v128.load(at)));
      if (width > 1) v128.store(at, madd(x, s1, v128.load(at, 16)), 16);
      if (width > 2) v128.store(at, madd(x, s2, v128.load(at, 32)), 32);
      if (width > 3) v128.store(at, madd(x, s3, v128.load(at, 48)), 48);
    } while ((entry += offsetof<Entry>()) < endEntry);
  }
}

/** Sets each row of `byRow` to its sparse inputs times the matrix. */
export function sumEntries(
  runs: usize,
  rows: usize,
  matrix: usize,
  byRow: usize,
  rowBytes: usize,
): void {
  for (let at: usize = 0; at < rowBytes; at += MAX_VECTORS * VECTOR) {
    const left = (rowBytes - at) / VECTOR;
    if (left >= 4) sumColumns(4, runs, rows, matrix + at, byRow + at, rowBytes);
    else if (left === 3) sumColumns(3, runs, rows, matrix + at, byRow + at, rowBytes);
    else if (left === 2) sumColumns(2, runs, rows, matrix + at, byRow + at, rowBytes);
    else sumColumns(1, runs, rows, matrix + at, byRow + at, rowBytes);
  }
}

/** Adds each row of deltas in `byRow`, times its sparse inputs, to the matrix's gradient. */
export function scatterEntries(
  runs: usize,
  rows: usize,
  gradient: usize,
  byRow: usize,
  rowBytes: usize,
): void {
  for (let at: usize = 0; at < rowBytes; at += MAX_VECTORS * VECTOR) {
    const left = (rowBytes - at) / VECTOR;
    if (left >= 4) scatterColumns(4, runs, rows, gradient + at, byRow + at, rowBytes);
    else if (left === 3) scatterColumns(3, runs, rows, gradient + at, byRow + at, rowBytes);
    else if (left === 2) scatterColumns(2, runs, rows, gradient + at, byRow + at, rowBytes);
    else scatterColumns(1, runs, rows, gradient + at, byRow + at, rowBytes);
  }
}

/** Sets the byte of each input that a run has. */
export function markEntries(run: Run, marks: usize): void {
  for (let entry = run.firstEntry; entry < run.endEntry; entry += offsetof<Entry>()) {
    store<u8>(marks + entryInput(entry), 1);
  }
}
