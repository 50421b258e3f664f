/**
 * The exponential and the logarithm from basic arithmetic alone, which IEEE 754 fixes to the bit.
 * `Math.exp` and `Math.log` differ between JavaScript engines. Both are within two units in the
 * last place.
 *
 * @module
 */

/** ln 2 in two parts. The first has trailing zeros, so that its whole multiples are exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

const MIN_NORMAL = 2.2250738585072014e-308;
const bits = new DataView(new ArrayBuffer(8));

/** 2^n, for n from -1022 to 1023. */
function powerOfTwo(n: number): number {
  bits.setUint32(0, (n + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** e^x. With x = n ln 2 + r, it is 2^n × e^r, and e^r comes from the series of r coth(r / 2). */
export function exp(x: number): number {
  if (x > 710) return Infinity;
  if (x < -746) return 0;
  const n = Math.round(x * Math.LOG2E);
  const high = x - n * LN2_HIGH;
  const low = n * LN2_LOW;
  const r = high - low;
  const u = r * r;
  const tail = -1 / 604800 + u * (1 / 23950080 - u * (691 / 653837184000));
  const c = r - u * (1 / 6 + u * (-1 / 360 + u * (1 / 15120 + u * tail)));
  const scaled = 1 - (low - r * c / (2 - c) - high);
  // Two factors, because 2^n itself may be out of range.
  return scaled * powerOfTwo(n >> 1) * powerOfTwo(n - (n >> 1));
}

/** ln x. With x = 2^n × (1 + f), ln(1 + f) is twice the atanh of f / (2 + f). */
export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return Math.log(x);
  const shift = x < MIN_NORMAL ? 54 : 0;
  bits.setFloat64(0, x * powerOfTwo(shift));
  const word = bits.getUint32(0);
  bits.setUint32(0, word & 0xfffff | 0x3ff00000);
  const mantissa = bits.getFloat64(0);
  const halves = mantissa > Math.SQRT2 ? 1 : 0;
  const n = (word >>> 20) - 1023 - shift + halves;
  const f = mantissa / (1 + halves) - 1;
  const s = f / (2 + f);
  const u = s * s;
  let series = 0;
  for (let k = 21; k >= 3; k -= 2) series = u * (2 / k + series);
  const half = 0.5 * f * f;
  return n * LN2_HIGH - (half - (s * (half + series) + n * LN2_LOW) - f);
}
