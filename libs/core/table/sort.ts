/** A counting sort is faster while the range of the values is at most this many times their count. */
const MAX_SPREAD = 4;

/** The least and the greatest of these values, if all are whole numbers. -0 does not count. */
function wholeRange(values: Float64Array): [min: number, max: number] | undefined {
  let min = 2 ** 30, max = -min;
  for (let i = 0; i < values.length; i++) {
    const whole = values[i] << 1 >> 1;
    if (!Object.is(whole, values[i])) return undefined;
    min = Math.min(min, whole);
    max = Math.max(max, whole);
  }
  return [min, max];
}

function countFrom(min: number, values: Float64Array, counts: Uint32Array): void {
  for (let i = 0; i < values.length; i++) counts[values[i] - min]++;
}

function repeatFrom(min: number, counts: Uint32Array, out: Float64Array): void {
  for (let i = 0, at = 0; i < counts.length; i++) {
    for (const end = at + counts[i]; at < end; at++) out[at] = min + i;
  }
}

/** Does what `values.sort()` does, and much faster for whole numbers that lie close together. */
export function sortNumbers(values: Float64Array): Float64Array {
  const [min, max] = values.length > 0 && wholeRange(values) || [0, Infinity];
  if (max - min > MAX_SPREAD * values.length) return values.sort();
  const counts = new Uint32Array(max - min + 1);
  countFrom(min, values, counts);
  repeatFrom(min, counts, values);
  return values;
}
