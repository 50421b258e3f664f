// The full-batch solvers' arithmetic, which is f64 in every build. Lengths are in pairs of numbers.
import { IS_SINGLE, partStart, REAL, VECTOR } from "./lanes.ts";

// @inline
function productAt(a: usize, b: usize, at: usize): v128 {
  return f64x2.mul(v128.load(a + at), v128.load(b + at));
}

export function dot(part: usize, parts: usize, pairs: usize, a: usize, b: usize): f64 {
  const end = partStart(pairs, part + 1, parts) * VECTOR;
  let at = partStart(pairs, part, parts) * VECTOR;
  let even = f64x2.splat(0);
  let odd = even;
  for (; at + VECTOR < end; at += 2 * VECTOR) {
    even = f64x2.add(even, productAt(a, b, at));
    odd = f64x2.add(odd, productAt(a, b, at + VECTOR));
  }
  if (at < end) even = f64x2.add(even, productAt(a, b, at));
  const sum = f64x2.add(even, odd);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** `out = p × a + q × b`. */
export function combine(
  part: usize,
  parts: usize,
  pairs: usize,
  out: usize,
  p: f64,
  a: usize,
  q: f64,
  b: usize,
): void {
  const end = partStart(pairs, part + 1, parts) * VECTOR;
  const ps = f64x2.splat(p);
  const qs = f64x2.splat(q);
  for (let at = partStart(pairs, part, parts) * VECTOR; at < end; at += VECTOR) {
    const sum = f64x2.add(f64x2.mul(ps, v128.load(a + at)), f64x2.mul(qs, v128.load(b + at)));
    v128.store(out + at, sum);
  }
}

/** Rounds f64 numbers to f32. */
export function toFloat32(part: usize, parts: usize, pairs: usize, out: usize, from: usize): void {
  const end = partStart(pairs, part + 1, parts);
  for (let pair = partStart(pairs, part, parts); pair < end; pair++) {
    const rounded = f32x4.demote_f64x2_zero(v128.load(from + pair * VECTOR));
    v128.store64_lane(out + pair * 8, rounded, 0);
  }
}

/** Sets `out` to `scale` × the sum, in f64 and in order, of the gradients that a pass left. */
export function sumGradients(
  part: usize,
  parts: usize,
  pairs: usize,
  out: usize,
  gradients: usize,
  count: usize,
  scale: f64,
): void {
  const start = partStart(pairs, part, parts);
  const end = partStart(pairs, part + 1, parts);
  memory.fill(out + start * VECTOR, 0, (end - start) * VECTOR);
  for (; count > 0; count--, gradients += pairs * 2 * REAL) {
    for (let pair = start; pair < end; pair++) {
      const at = gradients + pair * 2 * REAL;
      const terms = IS_SINGLE ? f64x2.promote_low_f32x4(v128.load64_zero(at)) : v128.load(at);
      v128.store(out + pair * VECTOR, f64x2.add(v128.load(out + pair * VECTOR), terms));
    }
  }
  combine(part, parts, pairs, out, scale, out, 0, out);
}
