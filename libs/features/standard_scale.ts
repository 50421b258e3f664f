import { z } from "zod";
import { defineStage } from "@perspec/plugin";
import { type VectorColumn, vectorColumn, type VectorPart, withFields } from "@perspec/table";
import { fieldsNamed } from "./fields.ts";
import { finiteVectors } from "./vectors/finite.ts";
import { momentsOf } from "./vectors/moments.ts";
import { vectorOptions } from "./vectors/options.ts";
import { RowEntries } from "./vectors/row_entries.ts";
import { allocateDense, assertWidth, tooLarge, widestShare } from "./vectors/size.ts";

/** Both have one number for each entry of the vector, whatever `withMean` and `withStd` say. */
export interface StandardScaleState {
  readonly mean: Float64Array;
  /** The sample standard deviation. An entry for which it is 0 is scaled to 0. */
  readonly std: Float64Array;
}

const STAY_SPARSE = {
  hint: "Leave withMean out, so that zeros stay zeros and cost nothing, or use fewer columns.",
  option: ["withMean"],
};

function scalePart(part: VectorPart, factors: Float64Array): VectorPart {
  if (part.kind === "oneHot") {
    return { ...part, scale: factors.map((factor, slot) => factor * (part.scale?.[slot] ?? 1)) };
  }
  const values = new Float64Array(part.values);
  if (part.kind === "sparse") {
    for (let i = 0; i < values.length; i++) values[i] *= factors[part.indices[i]];
  } else {
    for (let at = 0; at < values.length;) {
      for (let i = 0; i < factors.length; i++) values[at++] *= factors[i];
    }
  }
  return { ...part, values };
}

function scale({ rows, parts }: VectorColumn, factors: Float64Array): VectorColumn {
  let end = 0;
  const scaled = parts.map((part) => scalePart(part, factors.subarray(end, end += part.width)));
  return vectorColumn(rows, scaled);
}

function centreAndScale(
  name: string,
  vectors: VectorColumn,
  mean: Float64Array,
  factors: Float64Array,
): VectorColumn {
  const { rows, width } = vectors;
  const values = allocateDense(name, rows, width, STAY_SPARSE);
  const zeros = mean.map((centre, i) => (0 - centre) * factors[i]);
  const entries = new RowEntries(vectors);
  for (let row = 0, start = 0; row < rows; row++, start += width) {
    values.set(zeros, start);
    for (let at = entries.load(row) - 1; at >= 0; at--) {
      const i = entries.indices[at];
      values[start + i] = (entries.values[at] - mean[i]) * factors[i];
    }
  }
  return vectorColumn(rows, [{ kind: "dense", width, values }]);
}

/** Spark's `StandardScaler`. */
export const standardScale = defineStage({
  name: "standardScale",
  description: "Scales each entry of a vector to a standard deviation of 1, and can centre it.",
  options: z.strictObject({
    ...vectorOptions,
    withMean: z.boolean().default(false).describe(
      "Subtract the mean. This writes out every zero, and the result may take at most 2 GiB.",
    ),
    withStd: z.boolean().default(true).describe(
      "Divide by the sample standard deviation. A constant entry becomes 0.",
    ),
  }),

  schema(input, { column, as = column, withMean }, context) {
    const [field] = fieldsNamed(input, [column]);
    const { width, shares, categories } = field;
    // There are at least as many rows as categories.
    const size = withMean && tooLarge(column, categories ?? 0, width ?? 0);
    if (size) context.refuse({ message: size + widestShare(field), ...STAY_SPARSE });
    return withFields(input, { name: as, type: "vector", width, shares, categories });
  },

  fit: (table, { column }): StandardScaleState => momentsOf(finiteVectors(table, column)),

  transform(table, { mean, std }, { column, as = column, withMean, withStd }) {
    const vectors = finiteVectors(table, column);
    assertWidth(column, vectors, std.length);
    const factors = std.map((deviation) => withStd ? (deviation === 0 ? 0 : 1 / deviation) : 1);
    return table.with(
      as,
      withMean ? centreAndScale(column, vectors, mean, factors) : scale(vectors, factors),
    );
  },
});
