/** The shapes in which Spark saves numbers, vectors and matrices. */
import { z } from "zod";
import { damaged } from "./errors.ts";

/** A value of this shape. Any other means that the file is damaged. */
export function parseSaved<T>(shape: z.ZodType<T>, value: unknown, file?: string): T {
  const result = shape.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw damaged(file, [path.join("."), message].filter(Boolean).join(": "));
}

/** Parquet's doubles. `z.number()` would reject NaN, which a stage may well have learned. */
export const double = z.custom<number>((value) => typeof value === "number", "expected a number");

/** A parameter's double. JSON has no infinity or NaN, so Spark spells them. */
export const doubleParam = z.union([
  z.number(),
  z.enum(["Inf", "-Inf", "NaN"]).transform((text) => Number(text.replace("Inf", "Infinity"))),
]);

/** An array or a typed array, which may have millions of entries. */
export const doubles = z.custom<ArrayLike<number>>(
  (value) =>
    Array.isArray(value) ? value.every((x) => typeof x === "number") : ArrayBuffer.isView(value),
  "expected numbers",
).transform((values) => Float64Array.from(values));

/** Writing out the zeros of a sparse vector or matrix may take this many entries. */
const MAX_ENTRIES = 2 ** 28;
const size = z.int().min(0).max(MAX_ENTRIES);

/** Spark's `VectorUDT`, with its zeros written out. */
export const savedVector = z.object({
  size: size.nullish(),
  indices: doubles.nullish(),
  values: doubles,
}).refine(
  ({ size, indices, values }) =>
    !indices || (indices.length === values.length && indices.every((i) => i >= 0 && i < size!)),
  "its indices do not fit its size",
).transform(({ size, indices, values }) => {
  if (!indices) return values;
  const dense = new Float64Array(size ?? 0);
  indices.forEach((index, i) => dense[index] = values[i]);
  return dense;
});

/** Spark's `MatrixUDT`, dense or sparse, as its rows. If it is transposed, rows are stored whole. */
export const savedRows = z.object({
  numRows: size,
  numCols: size,
  colPtrs: doubles.nullish(),
  rowIndices: doubles.nullish(),
  values: doubles,
  isTransposed: z.boolean(),
}).refine(({ numRows, numCols, colPtrs, rowIndices, values, isTransposed }) => {
  if (!colPtrs) return values.length === numRows * numCols;
  const [lines, length] = isTransposed ? [numRows, numCols] : [numCols, numRows];
  return numRows * numCols <= MAX_ENTRIES && colPtrs.length === lines + 1 &&
    colPtrs.every((end, i) => end >= (colPtrs[i - 1] ?? 0) && end <= values.length) &&
    rowIndices?.length === values.length && rowIndices.every((i) => i >= 0 && i < length);
}, "its values do not fit its size").transform((matrix) => {
  const { numRows, numCols, colPtrs, rowIndices, values, isTransposed } = matrix;
  const rows = Array.from({ length: numRows }, () => new Float64Array(numCols));
  const [lines, length] = isTransposed ? [numRows, numCols] : [numCols, numRows];
  for (let line = 0, at = 0; line < lines; line++) {
    for (const end = colPtrs?.[line + 1] ?? at + length; at < end; at++) {
      const within = colPtrs ? rowIndices![at] : at % length;
      if (isTransposed) rows[line][within] = values[at];
      else rows[within][line] = values[at];
    }
  }
  return rows;
});
