import type { VectorColumn } from "@perspec/table";
import type { FeatureStats } from "./feature_stats.ts";

/** What a plan needs to know about a model that encodes its features before the first layer. */
interface Encoding {
  /** Per feature: what is subtracted from it. Unless that is 0, its zeros do not stay zeros. */
  readonly centres: Float64Array;
  /** Each knot is one more input, after the features. A row has two knots of each list. */
  readonly piecewise: readonly { readonly knots: Float64Array }[];
}

/**
 * How training holds each input. The first layer's matrix has the biases, then the dense inputs,
 * the sparse ones and the knots. An input that is 0 in every row has no gradient, and so no row.
 */
export interface InputPlan {
  /** Per input: its row in the first layer's matrix, or -1. */
  readonly rowOf: Int32Array;
  readonly dense: number;
  readonly sparse: number;
  readonly knots: number;
}

/** From this fraction of rows on, multiplying the zeros too is faster than skipping them. */
const MIN_DENSITY = 0.3;

/** A feature of a sparse part may be held as dense, because LIBSVM files are often dense. */
export function planInputs(
  { rows, width, parts }: VectorColumn,
  { counts }: FeatureStats,
  encoding?: Encoding,
): InputPlan {
  const dense: number[] = [];
  const sparse: number[] = [];
  let feature = 0;
  for (const part of parts) {
    for (const end = feature + part.width; feature < end; feature++) {
      const count = encoding?.centres[feature] ? rows : counts[feature];
      if (count === 0) continue;
      if (part.kind === "dense" || (part.kind === "sparse" && count >= MIN_DENSITY * rows)) {
        dense.push(feature);
      } else {
        sparse.push(feature);
      }
    }
  }
  const knots = encoding?.piecewise.reduce((sum, { knots }) => sum + knots.length, 0) ?? 0;
  const rowOf = new Int32Array(width + knots).fill(-1);
  let row = 1;
  for (const input of dense.concat(sparse)) rowOf[input] = row++;
  for (let input = width; input < rowOf.length; input++) rowOf[input] = row++;
  return { rowOf, dense: dense.length, sparse: sparse.length, knots };
}

/** The most sparse entries that these rows have, apart from their one-hot parts. */
export function countSparseEntries(
  { rows, parts }: VectorColumn,
  { counts }: FeatureStats,
  { rowOf, dense }: InputPlan,
  encoding?: Encoding,
): number {
  let entries = 2 * rows * (encoding?.piecewise.length ?? 0);
  let feature = 0;
  for (const part of parts) {
    for (const end = feature + part.width; feature < end; feature++) {
      if (part.kind !== "oneHot" && rowOf[feature] > dense) entries += counts[feature];
    }
  }
  return entries;
}
