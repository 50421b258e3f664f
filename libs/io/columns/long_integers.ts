/** Integers of 64 bits or more as numbers. No BigInt is made, which would be slow. */

/**
 * Signed integers of `size` words each, the lowest word first. They stay 32-bit integers if all fit.
 * One that a double would round is infinite.
 */
export function fromWords(words: Int32Array, size: number): Int32Array | Float64Array {
  const low = new Int32Array(words.length / size);
  let excess = 0;
  for (let i = 0, at = 0; i < low.length && excess === 0; i++, at += size) {
    const sign = (low[i] = words[at]) >> 31;
    for (let k = 1; k < size; k++) excess |= words[at + k] ^ sign;
  }
  return excess === 0 ? low : asDoubles(words, size);
}

function asDoubles(words: Int32Array, size: number): Float64Array {
  const values = new Float64Array(words.length / size);
  for (let i = 0, at = 0; i < values.length; i++, at += size) {
    const value = words[at + 1] * 2 ** 32 + (words[at] >>> 0);
    let fits = Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    for (let k = 2; k < size; k++) fits &&= words[at + k] === words[at + 1] >> 31;
    values[i] = fits ? value : Infinity;
  }
  return values;
}

/** A typed array's numbers in a new array, if each is exact there. */
export function exactNumbers(cells: ArrayLike<unknown>): Int32Array | Float64Array | undefined {
  if (!ArrayBuffer.isView(cells)) return undefined;
  const isSigned = cells instanceof BigInt64Array;
  if (!isSigned && !(cells instanceof BigUint64Array)) {
    return new Float64Array(cells as ArrayLike<number>);
  }
  const values = fromWords(new Int32Array(cells.buffer, cells.byteOffset, 2 * cells.length), 2);
  const isExact = !values.includes(Infinity) && (isSigned || values.every((value) => value >= 0));
  return isExact ? values : undefined;
}
