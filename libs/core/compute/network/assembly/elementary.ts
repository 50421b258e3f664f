// The exponential and the logarithm, lane by lane, to within a few units in the last place.
import { add, div, IS_SINGLE, madd, mul, ONE, splat, sub } from "./lanes.ts";

const LN2: f64 = 0.6931471805599453;
const FRACTION_BITS: i32 = IS_SINGLE ? 23 : 52;
const EXPONENT_BIAS: f64 = IS_SINGLE ? 127 : 1023;
/** From here up, a float holds whole numbers only, and its low bits are that number's. */
const WHOLE: f64 = IS_SINGLE ? 8388608 : 4503599627370496;

const LOG2E = splat(1 / LN2);
const ROUNDER = splat(1.5 * WHOLE + EXPONENT_BIAS);

// The numerator P of the Padé approximant of 2^f, of order 3 in f32 and 6 in f64.
const C: f64 = LN2 * LN2;
const P0 = splat(IS_SINGLE ? 10 / C : 665280 / (C * C * C));
const P1 = splat(IS_SINGLE ? 5 / LN2 : 332640 / (LN2 * C * C));
const P2 = splat(75600 / (C * C));
const P3 = splat(IS_SINGLE ? LN2 / 12 : 10080 / (LN2 * C));
const P4 = splat(840 / C);
const P5 = splat(42 / LN2);

/**
 * e^x, or with `logistic` e^x / (e^x + 1), for an x whose e^x is a normal number.
 * With x / ln 2 = n + f, e^x = 2^n × P(f) / P(-f), so either form costs one division.
 */
// @inline
export function exponential(x: v128, logistic: bool): v128 {
  const rounded = madd(x, LOG2E, ROUNDER);
  const power = IS_SINGLE ? i32x4.shl(rounded, FRACTION_BITS) : i64x2.shl(rounded, FRACTION_BITS);
  const f = madd(x, LOG2E, sub(ROUNDER, rounded));
  const u = mul(f, f);
  const even = IS_SINGLE ? add(u, P0) : madd(madd(add(u, P4), u, P2), u, P0);
  const odd = mul(madd(IS_SINGLE ? P3 : madd(u, P5, P3), u, P1), f);
  const above = mul(power, add(even, odd));
  const below = sub(even, odd);
  return div(above, logistic ? add(above, below) : below);
}

const ROOT_2 = splat(1.4142135623730951);
const EXPONENT_MASK = splat(Infinity);
const WHOLE_BITS = splat(WHOLE);
const WHOLE_AND_BIAS = splat(WHOLE + EXPONENT_BIAS);
const LN_2 = splat(LN2);

// The series of atanh(s) / s, in u = s².
// deno-fmt-ignore
const A1 = splat(1.0 / 3), A2 = splat(1.0 / 5), A3 = splat(1.0 / 7), A4 = splat(1.0 / 9),
  A5 = splat(1.0 / 11), A6 = splat(1.0 / 13), A7 = splat(1.0 / 15), A8 = splat(1.0 / 17), A9 = splat(1.0 / 19);

/** ln x for a positive x. With 2^n the nearest power of two, ln(x / 2^n) is twice an atanh. */
// @inline
export function logarithm(x: v128): v128 {
  const power = v128.and(mul(x, ROOT_2), EXPONENT_MASK);
  const bits = IS_SINGLE ? i32x4.shr_u(power, FRACTION_BITS) : i64x2.shr_u(power, FRACTION_BITS);
  const n = sub(v128.or(bits, WHOLE_BITS), WHOLE_AND_BIAS);
  const s = div(sub(x, power), add(x, power));
  const u = mul(s, s);
  const tail = IS_SINGLE ? A4 : madd(madd(madd(madd(madd(A9, u, A8), u, A7), u, A6), u, A5), u, A4);
  const series = madd(madd(madd(madd(tail, u, A3), u, A2), u, A1), u, ONE);
  return madd(add(s, s), series, mul(n, LN_2));
}
