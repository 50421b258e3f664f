/** Spark's `IDF`. */
import { memoize } from "@perspec/plugin";
import type { SparsePart } from "@perspec/table";

/** A weight for each slot. Most hash slots are never used, and share one weight, the `rest`. */
export interface IdfWeights {
  readonly indices: Uint32Array;
  readonly values: Float64Array;
  readonly rest: number;
}

/** Stores only the weights that differ from the commonest one. */
export function packIdf(weights: Float64Array): IdfWeights {
  // Boyer and Moore's majority vote. Without a majority the result is still correct, only larger.
  let [rest, lead] = [0, 0];
  for (const weight of weights) {
    if (lead === 0) rest = weight;
    lead += weight === rest ? 1 : -1;
  }
  const indices: number[] = [];
  for (let slot = 0; slot < weights.length; slot++) if (weights[slot] !== rest) indices.push(slot);
  const values = Float64Array.from(indices, (slot) => weights[slot]);
  return { indices: Uint32Array.from(indices), values, rest };
}

/** ln((rows + 1) / (rows with the term + 1)), or 0 for a term in fewer than `minRows` rows. */
export function fitIdf({ width, offsets, indices }: SparsePart, minRows: number): IdfWeights {
  const rowsWith = new Float64Array(width);
  for (let at = 0; at < indices.length; at++) rowsWith[indices[at]]++;
  const rows = offsets.length - 1;
  return packIdf(rowsWith.map((count) => count < minRows ? 0 : Math.log((rows + 1) / (count + 1))));
}

const unpackIdf = memoize((idf: IdfWeights, width: number): Float64Array => {
  const weights = new Float64Array(width).fill(idf.rest);
  for (let at = 0; at < idf.indices.length; at++) weights[idf.indices[at]] = idf.values[at];
  return weights;
});

/** Multiplies the counts by their weights, in place. */
export function applyIdf({ width, indices, values }: SparsePart, idf: IdfWeights): void {
  const weights = unpackIdf(idf, width);
  for (let at = 0; at < values.length; at++) values[at] *= weights[indices[at]];
}
