// The exponential and the logarithm, lane by lane, to within a few units in the last place.
import { add, all, div, IS_SINGLE, madd, mul, sub } from "./lanes.ts";

const LN2: f64 = 0.6931471805599453;
const LOG2E: f64 = 1.4426950408889634;
const FRACTION_BITS: i32 = IS_SINGLE ? 23 : 52;
const EXPONENT_BIAS: f64 = IS_SINGLE ? 127 : 1023;
/** From here up, a float holds whole numbers only, and its low bits are that number's. */
const WHOLE: f64 = IS_SINGLE ? 8388608 : 4503599627370496;

/** The even terms of the Padé numerator of 2^f, in `u = f²`. Its order is 3 in f32, else 6. */
// @inline
function evenTerms(u: v128): v128 {
  const c = LN2 * LN2;
  if (IS_SINGLE) return add(u, all(10 / c));
  return madd(madd(add(u, all(840 / c)), u, all(75600 / (c * c))), u, all(665280 / (c * c * c)));
}

/** The odd terms of the same numerator, divided by f. */
// @inline
function oddTerms(u: v128): v128 {
  const c = LN2 * LN2;
  if (IS_SINGLE) return madd(u, all(LN2 / 12), all(5 / LN2));
  const high = madd(u, all(42 / LN2), all(10080 / (LN2 * c)));
  return madd(high, u, all(332640 / (LN2 * c * c)));
}

/**
 * e^x, or with `logistic` e^x / (e^x + 1), for an x whose e^x is a normal number.
 * With x / ln 2 = n + f, e^x = 2^n × P(f) / P(-f), so either form costs one division.
 */
// @inline
export function exponential(x: v128, logistic: bool): v128 {
  const rounder = all(1.5 * WHOLE + EXPONENT_BIAS);
  const log2e = all(LOG2E);
  const rounded = madd(x, log2e, rounder);
  const power = IS_SINGLE ? i32x4.shl(rounded, FRACTION_BITS) : i64x2.shl(rounded, FRACTION_BITS);
  const f = madd(x, log2e, sub(rounder, rounded));
  const u = mul(f, f);
  const even = evenTerms(u);
  const odd = mul(oddTerms(u), f);
  const above = mul(power, add(even, odd));
  const below = sub(even, odd);
  return div(above, logistic ? add(above, below) : below);
}

/** atanh(s) / s, in `u = s²`, for |s| up to 0.172. */
// @inline
function atanhSeries(u: v128): v128 {
  let sum = all(1.0 / 9);
  if (!IS_SINGLE) {
    sum = madd(madd(all(1.0 / 19), u, all(1.0 / 17)), u, all(1.0 / 15));
    sum = madd(madd(madd(sum, u, all(1.0 / 13)), u, all(1.0 / 11)), u, all(1.0 / 9));
  }
  return madd(madd(madd(madd(sum, u, all(1.0 / 7)), u, all(1.0 / 5)), u, all(1.0 / 3)), u, all(1));
}

/** ln x for a positive x. With 2^n the nearest power of two, ln(x / 2^n) is twice an atanh. */
// @inline
export function logarithm(x: v128): v128 {
  const power = v128.and(mul(x, all(1.4142135623730951)), all(Infinity));
  const bits = IS_SINGLE ? i32x4.shr_u(power, FRACTION_BITS) : i64x2.shr_u(power, FRACTION_BITS);
  const n = sub(v128.or(bits, all(WHOLE)), all(WHOLE + EXPONENT_BIAS));
  const s = div(sub(x, power), add(x, power));
  return madd(add(s, s), atanhSeries(mul(s, s)), mul(n, all(LN2)));
}
