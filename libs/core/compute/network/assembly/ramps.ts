// A piecewise-linear encoding has two equivalent bases. The passes use one input for each knot,
// which is cheap because only two are not zero in a row. Adam converges faster on centred ramps,
// where changing one weight moves the function at all higher knots too. These functions convert.
import { add, madd, mul, REAL, splat, sub, VECTOR } from "./lanes.ts";
import type { Real } from "./precision.ts";
import type { Segment } from "./records.ts";

/** Turns the knots' weights and gradient into the ramps'. The first row is left as 0. */
export function toRamps(segment: Segment, weights: usize, gradient: usize): void {
  const rows = segment.rows;
  const rowBytes = segment.rowBytes;
  for (let top = segment.start; top < segment.start + rowBytes; top += VECTOR) {
    let total = splat(0);
    for (let k: usize = 0; k < rows; k++) {
      total = add(total, v128.load(gradient + top + k * rowBytes));
    }
    let above = splat(0);
    for (let k = rows - 1; k > 0; k--) {
      const at = top + k * rowBytes;
      const mean = v128.load_splat<Real>(segment.rampMeans + k * REAL);
      above = add(above, v128.load(gradient + at));
      v128.store(gradient + at, sub(above, mul(mean, total)));
      v128.store(weights + at, sub(v128.load(weights + at), v128.load(weights + at - rowBytes)));
    }
    v128.store(gradient + top, splat(0));
    v128.store(weights + top, splat(0));
  }
}

/** Turns the ramps' weights back into the knots'. */
export function toKnots(segment: Segment, weights: usize): void {
  const rows = segment.rows;
  const rowBytes = segment.rowBytes;
  for (let top = weights + segment.start; top < weights + segment.start + rowBytes; top += VECTOR) {
    let offset = splat(0);
    for (let k: usize = 1; k < rows; k++) {
      const mean = v128.load_splat<Real>(segment.rampMeans + k * REAL);
      offset = madd(mean, v128.load(top + k * rowBytes), offset);
    }
    let level = sub(splat(0), offset);
    for (let at = top; at < top + rows * rowBytes; at += rowBytes) {
      level = add(level, v128.load(at));
      v128.store(at, level);
    }
  }
}
