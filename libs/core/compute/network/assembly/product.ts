// The matrix product C = A × B, behind the forward pass, the backward pass and the gradient.
// The rows of B and C are read as vectors; A is read number by number, so it may be transposed.
import { madd, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";

/** Six rows of two vectors, two of B and one of A fill the 15 registers that x64 has to spare. */
const MAX_ROWS: usize = 6;

// @inline
function start(at: usize, wanted: bool): v128 {
  return wanted ? v128.load(at) : i32x4.splat(0);
}

// @inline
function finish(at: usize, left: v128, right: v128, wide: bool): void {
  v128.store(at, left);
  if (wide) v128.store(at, right, 16);
}

/** `height` rows of C, one vector or two wide. It stays in registers for the whole inner sum. */
// deno-fmt-ignore
// @inline
function block(
  height: usize, wide: bool, adds: bool, inner: usize,
  c: usize, cRow: usize, a: usize, aRow: usize, aColumn: usize, b: usize, bRow: usize,
): void {
  const c1 = c + cRow, c2 = c1 + cRow, c3 = c2 + cRow, c4 = c3 + cRow, c5 = c4 + cRow;
  let l0 = start(c, adds),                r0 = start(c + VECTOR, wide && adds);
  let l1 = start(c1, height > 1 && adds), r1 = start(c1 + VECTOR, height > 1 && wide && adds);
  let l2 = start(c2, height > 2 && adds), r2 = start(c2 + VECTOR, height > 2 && wide && adds);
  let l3 = start(c3, height > 3 && adds), r3 = start(c3 + VECTOR, height > 3 && wide && adds);
  let l4 = start(c4, height > 4 && adds), r4 = start(c4 + VECTOR, height > 4 && wide && adds);
  let l5 = start(c5, height > 5 && adds), r5 = start(c5 + VECTOR, height > 5 && wide && adds);
  const end = b + inner * bRow;
  do {
    const left = v128.load(b);
    const right = wide ? v128.load(b, 16) : left;
    let at = a;
    let x = v128.load_splat<Real>(at);
    l0 = madd(x, left, l0); r0 = madd(x, right, r0);
    if (height > 1) { x = v128.load_splat<Real>(at += aRow); l1 = madd(x, left, l1); r1 = madd(x, right, r1); }
    if (height > 2) { x = v128.load_splat<Real>(at += aRow); l2 = madd(x, left, l2); r2 = madd(x, right, r2); }
    if (height > 3) { x = v128.load_splat<Real>(at += aRow); l3 = madd(x, left, l3); r3 = madd(x, right, r3); }
    if (height > 4) { x = v128.load_splat<Real>(at += aRow); l4 = madd(x, left, l4); r4 = madd(x, right, r4); }
    if (height > 5) { x = v128.load_splat<Real>(at += aRow); l5 = madd(x, left, l5); r5 = madd(x, right, r5); }
    a += aColumn;
    b += bRow;
  } while (b !== end);
  finish(c, l0, r0, wide);
  if (height > 1) finish(c1, l1, r1, wide);
  if (height > 2) finish(c2, l2, r2, wide);
  if (height > 3) finish(c3, l3, r3, wide);
  if (height > 4) finish(c4, l4, r4, wide);
  if (height > 5) finish(c5, l5, r5, wide);
}

/** `height` whole rows of C. */
// deno-fmt-ignore
// @inline
function strip(
  height: usize, span: usize, adds: bool, inner: usize,
  c: usize, cRow: usize, a: usize, aRow: usize, aColumn: usize, b: usize, bRow: usize,
): void {
  let at: usize = 0;
  for (; at + VECTOR < span; at += 2 * VECTOR) {
    block(height, true, adds, inner, c + at, cRow, a, aRow, aColumn, b + at, bRow);
  }
  if (at < span) block(height, false, adds, inner, c + at, cRow, a, aRow, aColumn, b + at, bRow);
}

/**
 * Sets C, which has `rows` rows of `span` bytes, to A × B, or with `adds` adds that to it. Each
 * matrix is an address and the bytes between its rows; A also has those between its columns.
 * Every element is summed in the same order, whatever block it falls in.
 */
// deno-fmt-ignore
export function multiply(
  rows: usize, span: usize, adds: bool, inner: usize,
  c: usize, cRow: usize, a: usize, aRow: usize, aColumn: usize, b: usize, bRow: usize,
): void {
  if (inner === 0) return;
  for (let strips = (rows + MAX_ROWS - 1) / MAX_ROWS; strips > 0; strips--) {
    const height = rows / strips;
    if (height === 6) strip(6, span, adds, inner, c, cRow, a, aRow, aColumn, b, bRow);
    else if (height === 5) strip(5, span, adds, inner, c, cRow, a, aRow, aColumn, b, bRow);
    else if (height === 4) strip(4, span, adds, inner, c, cRow, a, aRow, aColumn, b, bRow);
    else if (height === 3) strip(3, span, adds, inner, c, cRow, a, aRow, aColumn, b, bRow);
    else if (height === 2) strip(2, span, adds, inner, c, cRow, a, aRow, aColumn, b, bRow);
    else strip(1, span, adds, inner, c, cRow, a, aRow, aColumn, b, bRow);
    rows -= height;
    c += height * cRow;
    a += height * aRow;
  }
}
