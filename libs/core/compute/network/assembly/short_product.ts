// The matrix product where the inner sum is too short to repay setting up a block of C. Here two
// rows of A stay in registers instead, for one loop along two rows of C.
import { madd, splat, splatIf, VECTOR } from "./lanes.ts";

export const SHORT_INNER: usize = 6;

// deno-fmt-ignore
// @inline
function rowPair(
  inner: usize, isPair: bool, adds: bool, span: usize,
  c: usize, cRow: usize, a: usize, aRow: usize, aColumn: usize, b: usize, bRow: usize,
): void {
  const u0 = splatIf(true, a),                  v0 = splatIf(isPair, a + aRow);
  const u1 = splatIf(inner > 1, a += aColumn),  v1 = splatIf(isPair && inner > 1, a + aRow);
  const u2 = splatIf(inner > 2, a += aColumn),  v2 = splatIf(isPair && inner > 2, a + aRow);
  const u3 = splatIf(inner > 3, a += aColumn),  v3 = splatIf(isPair && inner > 3, a + aRow);
  const u4 = splatIf(inner > 4, a += aColumn),  v4 = splatIf(isPair && inner > 4, a + aRow);
  const u5 = splatIf(inner > 5, a += aColumn),  v5 = splatIf(isPair && inner > 5, a + aRow);
  const end = c + span;
  do {
    let upper = splat(0), lower = upper;
    if (adds) { upper = v128.load(c); if (isPair) lower = v128.load(c + cRow); }
    let at = b, x = v128.load(at);
    upper = madd(u0, x, upper); lower = madd(v0, x, lower);
    if (inner > 1) { x = v128.load(at += bRow); upper = madd(u1, x, upper); lower = madd(v1, x, lower); }
    if (inner > 2) { x = v128.load(at += bRow); upper = madd(u2, x, upper); lower = madd(v2, x, lower); }
    if (inner > 3) { x = v128.load(at += bRow); upper = madd(u3, x, upper); lower = madd(v3, x, lower); }
    if (inner > 4) { x = v128.load(at += bRow); upper = madd(u4, x, upper); lower = madd(v4, x, lower); }
    if (inner > 5) { x = v128.load(at += bRow); upper = madd(u5, x, upper); lower = madd(v5, x, lower); }
    v128.store(c, upper);
    if (isPair) v128.store(c + cRow, lower);
    b += VECTOR;
  } while ((c += VECTOR) < end);
}

// deno-fmt-ignore
// @inline
function rowPairs(
  inner: usize, rows: usize, span: usize, adds: bool,
  c: usize, cRow: usize, a: usize, aRow: usize, aColumn: usize, b: usize, bRow: usize,
): void {
  for (; rows > 1; rows -= 2, c += 2 * cRow, a += 2 * aRow) {
    rowPair(inner, true, adds, span, c, cRow, a, aRow, aColumn, b, bRow);
  }
  if (rows > 0) rowPair(inner, false, adds, span, c, cRow, a, aRow, aColumn, b, bRow);
}

/** `multiply`, for an `inner` from 1 to `SHORT_INNER`. */
// deno-fmt-ignore
export function multiplyShort(
  rows: usize, span: usize, adds: bool, inner: usize,
  c: usize, cRow: usize, a: usize, aRow: usize, aColumn: usize, b: usize, bRow: usize,
): void {
  if (inner === 6) rowPairs(6, rows, span, adds, c, cRow, a, aRow, aColumn, b, bRow);
  else if (inner === 5) rowPairs(5, rows, span, adds, c, cRow, a, aRow, aColumn, b, bRow);
  else if (inner === 4) rowPairs(4, rows, span, adds, c, cRow, a, aRow, aColumn, b, bRow);
  else if (inner === 3) rowPairs(3, rows, span, adds, c, cRow, a, aRow, aColumn, b, bRow);
  else if (inner === 2) rowPairs(2, rows, span, adds, c, cRow, a, aRow, aColumn, b, bRow);
  else rowPairs(1, rows, span, adds, c, cRow, a, aRow, aColumn, b, bRow);
}
