// Arithmetic on vectors of Real, by short names.
import type { Real } from "./precision.ts";

export const IS_SINGLE: bool = sizeof<Real>() === 4;
/** The bytes in a number, and in a vector. */
export const REAL: usize = sizeof<Real>();
export const VECTOR: usize = 16;
export const LANES: usize = VECTOR / REAL;

// @inline
export function splat(value: f64): v128 {
  return v128.splat<Real>(value as Real);
}

// Loops take their constants from globals: V8 would rebuild a literal vector at every use.
export const ONE = splat(1);

// @inline
export function add(a: v128, b: v128): v128 {
  return v128.add<Real>(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return v128.sub<Real>(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return v128.mul<Real>(a, b);
}

// @inline
export function div(a: v128, b: v128): v128 {
  return v128.div<Real>(a, b);
}

/** `a × b + c`, as one instruction in the builds with relaxed SIMD. */
// @inline
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return v128.relaxed_madd<Real>(a, b, c);
  return add(mul(a, b), c);
}

/** `c - a × b`, likewise. */
// @inline
export function nmadd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return v128.relaxed_nmadd<Real>(a, b, c);
  return sub(c, mul(a, b));
}

/** A NaN in `x` stays. */
// @inline
export function atLeast(x: v128, floor: v128): v128 {
  return v128.pmax<Real>(x, floor);
}

/** A NaN in `x` stays. */
// @inline
export function atMost(x: v128, ceiling: v128): v128 {
  return v128.pmin<Real>(x, ceiling);
}

// @inline
export function sumOfLanes(x: v128): f64 {
  if (!IS_SINGLE) return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
  const halves = f32x4.add(x, v128.shuffle<u64>(x, x, 1, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** The bytes that this many numbers take, rounded up to whole vectors. */
// @inline
export function vectorSpan(count: usize): usize {
  return (count * REAL + VECTOR - 1) & ~(VECTOR - 1);
}

/** Where part `part` of `parts` starts, when `total` items are divided evenly. */
// @inline
export function partStart(total: usize, part: usize, parts: usize): usize {
  return ((total as u64) * (part as u64) / (parts as u64)) as usize;
}

/** The number at this address in every lane, or zeros where it is not wanted. */
// @inline
export function splatIf(wanted: bool, at: usize): v128 {
  return wanted ? v128.load_splat<Real>(at) : splat(0);
}
