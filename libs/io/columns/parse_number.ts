const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const LOWER_E = 0x65;

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Below this, another digit still gives an exact whole number. */
const ROOM_FOR_A_DIGIT = 9e14;
const MOST_POWER = 250;
/** Each power of ten from `-MOST_POWER` as the sum of two doubles, worked out when first used. */
const widePowers = new Float64Array(2 * (2 * MOST_POWER + 1));

function workOutPower(power: number, at: number): void {
  const high = Number(`1e${power}`);
  const shift = power < 0 ? 1n << BigInt(Math.ceil(-power * 3.33) + 120) : 1n;
  const exact = power < 0 ? shift / 10n ** BigInt(-power) : 10n ** BigInt(power);
  widePowers[at] = high;
  widePowers[at + 1] = Number(exact - BigInt(high * Number(shift))) / Number(shift);
}

/** What rounding took from `a * b` (Dekker's product). */
function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a, aHigh = aSplit - (aSplit - a), aLow = a - aHigh;
  const bSplit = 134217729 * b, bHigh = bSplit - (bSplit - b), bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * Rounds (head × 10^tailDigits + tail) × 10^power by working to about 100 bits. NaN where that
 * cannot tell which of two doubles is nearer.
 */
function roundWide(head: number, tail: number, tailDigits: number, power: number): number {
  if (tailDigits > 15 || power > MOST_POWER || power < -MOST_POWER) return NaN;
  const at = 2 * (power + MOST_POWER);
  if (widePowers[at] === 0) workOutPower(power, at);
  const shifted = head * EXACT_POWERS[tailDigits];
  const rest = productError(head, EXACT_POWERS[tailDigits], shifted) + tail;
  const scale = widePowers[at];
  const product = shifted * scale;
  const error = productError(shifted, scale, product) + shifted * widePowers[at + 1] + rest * scale;
  const doubt = product * 1e-28;
  const rounded = product + (error + doubt);
  return rounded === product + (error - doubt) ? rounded : NaN;
}

function roundSlowly(bytes: Uint8Array, start: number, end: number): number {
  return Math.abs(Number(new TextDecoder().decode(bytes.subarray(start, end)).replace(",", ".")));
}

/** The value of `e-12`; NaN for anything else. */
function exponentOf(bytes: Uint8Array, at: number, end: number): number {
  if ((bytes[at++] | 0x20) !== LOWER_E || at === end) return NaN;
  const sign = bytes[at];
  if ((sign === MINUS || sign === PLUS) && ++at === end) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = exponent * 10 + digit;
  }
  return sign === MINUS ? 0 - exponent : exponent;
}

/**
 * Stores the correctly rounded value of a plain decimal number in `out[slot]`, and says whether it
 * was one. Digits that may be a code are not: those with a leading zero, or too many for a double.
 * The result goes by way of an array so that it is never boxed.
 */
export function parseNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  decimalMark: number,
  out: Float64Array,
  slot: number,
): boolean {
  const sign = bytes[start];
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let at = first, markAt = -1, head = 0, tail = 0, tailDigits = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (digit !== decimalMark - ZERO || markAt >= 0) break;
      markAt = at;
    } else if (head < ROOM_FOR_A_DIGIT) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) return false;
  let value = head;
  if (markAt < 0 && at === end) {
    if (tailDigits > 0 || (bytes[first] === ZERO && end - first > 1)) return false;
  } else {
    const power = (markAt < 0 ? 0 : markAt + 1 - at) + (at < end ? exponentOf(bytes, at, end) : 0);
    if (Number.isNaN(power)) return false;
    if (tailDigits === 0 && power >= -22 && power <= 22) {
      value = power < 0 ? head / EXACT_POWERS[-power] : head * EXACT_POWERS[power];
    } else {
      value = roundWide(head, tail, tailDigits, power);
      if (Number.isNaN(value)) value = roundSlowly(bytes, start, end);
    }
  }
  out[slot] = sign === MINUS ? -value : value;
  return true;
}
