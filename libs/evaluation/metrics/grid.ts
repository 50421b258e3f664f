/**
 * A fixed grid of decimal thresholds over all numbers. It is equally fine within each power of ten
 * of the distance from 0 and from 1, which is where probabilities crowd.
 *
 * Grid points have whole numbers as keys, in ascending order. The keys that are multiples of 10 are
 * the points with one digit less, so a coarser grid is a matter of rounding keys up.
 */

/** The significant digits of a grid point. */
const DIGITS = 10;
/** Each segment has this many keys to itself. */
export const SEGMENT_KEYS: number = 10 ** DIGITS;
/** Numbers beyond 10 to this power are clamped, and those below its inverse are not told apart. */
const MAX_EXPONENT = 290;
/** A double near 1 has no more decimals than this. */
const MAX_NINES = 15;

/** The numbers above `low` and up to `high`, where the grid points are `n / scale` for whole `n`. */
export interface Segment {
  readonly low: number;
  readonly high: number;
  readonly scale: number;
  /** The `n` of `low`. */
  readonly origin: number;
  /** The difference between the keys of neighbouring points. It is 1, except very near to 1. */
  readonly stride: number;
}

/** Unlike `10 ** exponent`, this is correctly rounded on every platform. */
function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

function buildSegments(): Segment[] {
  const built: Segment[] = [];
  function add(high: number, decimals: number, maxDecimals = decimals): void {
    const low = built.at(-1)?.high ?? -powerOfTen(MAX_EXPONENT);
    const scale = powerOfTen(Math.min(decimals, maxDecimals));
    const stride = powerOfTen(Math.max(decimals - maxDecimals, 0));
    built.push({ low, high, scale, origin: Math.round(low * scale), stride });
  }
  for (let e = MAX_EXPONENT; e > -MAX_EXPONENT; e--) add(-powerOfTen(e - 1), DIGITS - e);
  add(0, DIGITS + MAX_EXPONENT);
  for (let e = -MAX_EXPONENT; e < 0; e++) add(powerOfTen(e), DIGITS - e);
  for (let nines = 0; nines < MAX_NINES; nines++) {
    add(Number(`0.${"9".repeat(nines + 1)}`), DIGITS + nines, MAX_NINES);
  }
  add(1, DIGITS + MAX_NINES, MAX_NINES);
  for (let e = 1; e <= MAX_EXPONENT; e++) add(powerOfTen(e), DIGITS - e);
  return built;
}

let segments: Segment[] | undefined;

/** The grid's segments, in ascending order. The Spark driver computes its keys from them too. */
export function gridSegments(): readonly Segment[] {
  return segments ??= buildSegments();
}

/** The key of the least grid point that is not below `value`. NaN counts as the lowest number. */
export function gridKey(value: number): number {
  const all = gridSegments();
  if (!(value > all[0].low)) return 0;
  let index = 0;
  for (let end = all.length - 1; index < end;) {
    const middle = (index + end) >> 1;
    if (value > all[middle].high) index = middle + 1;
    else end = middle;
  }
  const { high, scale, origin, stride } = all[index];
  const clamped = Math.min(value, high);
  const nearest = Math.floor(clamped * scale + 0.5);
  // The quotient is the double that the decimal is parsed to, so this compares as a threshold does.
  const above = nearest / scale < clamped ? nearest + 1 : nearest;
  return index * SEGMENT_KEYS + (above - origin) * stride;
}

/** The greatest grid point whose key is at most `key`. */
export function gridPoint(key: number): number {
  const all = gridSegments();
  const index = Math.min(Math.floor(key / SEGMENT_KEYS), all.length - 1);
  const { high, scale, origin, stride } = all[index];
  return Math.min((origin + Math.floor((key - index * SEGMENT_KEYS) / stride)) / scale, high);
}

/** The widths of bins, in keys: 1, 5, 10, 50 and so on. Each divides the next, so bins nest. */
export const BIN_WIDTHS: readonly number[] = Array.from(
  { length: 2 * DIGITS + 8 },
  (_, i) => (i % 2 === 0 ? 1 : 5) * powerOfTen(Math.floor(i / 2)),
);
