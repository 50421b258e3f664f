import { lazyImport } from "@perspec/plugin";

export const matrixPackage = lazyImport("ml-matrix", () => import("ml-matrix"));

/** Magnitudes within this ratio count as equal, so that rounding cannot choose the sign. */
const NEARLY = 1 - 1e-9;

/** The vector or its opposite: the one whose first largest entry is positive. */
function oriented(vector: Float64Array): Float64Array {
  const largest = vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const leading = vector.find((entry) => Math.abs(entry) >= largest * NEARLY)!;
  return leading < 0 ? vector.map((entry) => 0 - entry) : vector;
}

/** The eigenvectors of a symmetric matrix that have the `count` largest eigenvalues, in order. */
export function leadingEigenvectors(
  matrix: Float64Array,
  size: number,
  count: number,
): Float64Array[] {
  const { EigenvalueDecomposition, WrapperMatrix1D } = matrixPackage.get();
  const { eigenvectorMatrix } = new EigenvalueDecomposition(
    new WrapperMatrix1D(matrix, { rows: size }),
    { assumeSymmetric: true },
  );
  // They come in ascending order.
  return Array.from(
    { length: count },
    (_, i) => oriented(Float64Array.from(eigenvectorMatrix.getColumn(size - 1 - i))),
  );
}
