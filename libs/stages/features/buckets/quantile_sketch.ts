/**
 * Greenwald and Khanna's summary of quantiles ("Space-efficient online computation of quantile
 * summaries", 2001), batched and merged as in Spark's `approxQuantile`, so that it picks the same
 * values.
 *
 * @module
 */

interface Sample {
  readonly value: number;
  /** Its lowest possible rank minus that of the previous sample. */
  gap: number;
  /** Its highest possible rank minus its lowest. */
  readonly delta: number;
}

interface Sketch {
  readonly samples: readonly Sample[];
  readonly count: number;
}

const EMPTY: Sketch = { samples: [], count: 0 };
const BATCH_SIZE = 50_000;
const COMPRESS_AT = 10_000;

function insert({ samples, count }: Sketch, batch: Float64Array, error: number): Sketch {
  const merged: Sample[] = [];
  let next = 0;
  batch.toSorted().forEach((value, i) => {
    while (next < samples.length && samples[next].value <= value) merged.push(samples[next++]);
    const isExtreme = merged.length === 0 || (next === samples.length && i === batch.length - 1);
    merged.push({ value, gap: 1, delta: isExtreme ? 0 : Math.floor(2 * error * (count + i + 1)) });
  });
  return { samples: merged.concat(samples.slice(next)), count: count + batch.length };
}

/** Folds samples into their successors while the error allows. The smallest always stays. */
function compress({ samples, count }: Sketch, error: number): Sketch {
  if (samples.length < 2) return { samples, count };
  const kept = [{ ...samples.at(-1)! }];
  for (let i = samples.length - 2; i >= 1; i--) {
    const head = kept.at(-1)!;
    if (samples[i].gap + head.gap + head.delta < 2 * error * count) head.gap += samples[i].gap;
    else kept.push({ ...samples[i] });
  }
  kept.push(samples[0]);
  return { samples: kept.reverse(), count };
}

/** Spark 2 does not widen the samples' ranges of ranks, and compresses by the first count alone. */
function merge(a: Sketch, b: Sketch, error: number, asSpark2: boolean): Sketch {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const merged: Sample[] = [];
  let [i, j] = [0, 0];
  while (i < a.samples.length && j < b.samples.length) {
    const isFromA = a.samples[i].value < b.samples[j].value;
    const [other, taken] = isFromA ? [b, j] : [a, i];
    const sample = isFromA ? a.samples[i++] : b.samples[j++];
    const uncertainty = taken > 0 && !asSpark2 ? Math.floor(2 * error * other.count) : 0;
    merged.push({ ...sample, delta: sample.delta + uncertainty });
  }
  const samples = merged.concat(a.samples.slice(i), b.samples.slice(j));
  const count = a.count + b.count;
  return { ...compress({ samples, count: asSpark2 ? a.count : count }, error), count };
}

function summarise(values: Float64Array, error: number): Sketch {
  let sketch = EMPTY;
  for (let start = 0; start < values.length; start += BATCH_SIZE) {
    sketch = insert(sketch, values.subarray(start, start + BATCH_SIZE), error);
    if (sketch.samples.length >= COMPRESS_AT) sketch = compress(sketch, error);
  }
  return compress(sketch, error);
}

/** Quantiles of at least one value, each with a rank within `error` × count of the exact one. */
export function approximateQuantiles(
  partitions: readonly Float64Array[],
  probabilities: readonly number[],
  error: number,
  asSpark2 = false,
): number[] {
  const { samples, count } = partitions
    .map((values) => summarise(values, error))
    .reduce((a, b) => merge(asSpark2 ? compress(a, error) : a, b, error, asSpark2), EMPTY);
  const slack = samples.reduce((most, { gap, delta }) => Math.max(most, gap + delta), 0) >> 1;
  let at = 0;
  let lowest = samples[0].gap;
  return probabilities.map((probability) => {
    if (probability <= error) return samples[0].value;
    if (probability >= 1 - error) return samples.at(-1)!.value;
    const rank = Math.ceil(probability * count);
    while (at < samples.length - 1) {
      if (lowest + samples[at].delta - slack <= rank && rank <= lowest + slack) break;
      lowest += samples[++at].gap;
    }
    return samples[at].value;
  });
}
