// @ts-types="@types/ndarray"
import ndarray, { type NdArray } from "ndarray";
import type { NaiveBayesState } from "./log_likelihoods.ts";
import type { LinearState } from "./margins.ts";

/** Rows as a matrix. The state keeps each class's row apart, so several are copied. */
function stackRows(rows: readonly Float64Array[]): NdArray {
  const [{ length }] = rows;
  if (rows.length === 1) return ndarray(rows[0], [1, length]);
  const data = new Float64Array(rows.length * length);
  rows.forEach((row, k) => data.set(row, k * length));
  return ndarray(data, [rows.length, length]);
}

export function linearWeights({ coefficients, intercepts }: LinearState): Record<string, NdArray> {
  return {
    coefficients: stackRows(coefficients),
    intercepts: ndarray(Float64Array.from(intercepts)),
  };
}

export function naiveBayesWeights({ pi, theta, sigma }: NaiveBayesState): Record<string, NdArray> {
  return { pi: ndarray(pi), theta: stackRows(theta), ...sigma && { sigma: stackRows(sigma) } };
}
