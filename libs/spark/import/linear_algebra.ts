import { z } from "zod";

/** Parquet's doubles. `z.number()` would refuse NaN, which a stage may well have learned. */
export const double = z.custom<number>((value) => typeof value === "number", "expected a number");

/** Spark's `VectorUDT`, with its zeros written out. */
export const savedVector = z.object({
  size: z.int().nullish(),
  indices: z.array(z.int()).nullish(),
  values: z.array(double),
}).transform(({ size, indices, values }) => {
  if (!indices) return Float64Array.from(values);
  const dense = new Float64Array(size ?? 0);
  indices.forEach((index, i) => dense[index] = values[i]);
  return dense;
});

/** A dense `MatrixUDT`, as its columns. */
export const savedColumns = z.object({
  numRows: z.int().min(1),
  numCols: z.int().min(1),
  values: z.array(double),
  isTransposed: z.boolean(),
}).refine(
  ({ numRows, numCols, values }) => values.length === numRows * numCols,
  "expected a dense matrix",
).transform(({ numRows, numCols, values, isTransposed }) =>
  Array.from({ length: numCols }, (_, column) =>
    Float64Array.from(
      { length: numRows },
      (_, row) => values[isTransposed ? row * numCols + column : column * numRows + row],
    ))
);
