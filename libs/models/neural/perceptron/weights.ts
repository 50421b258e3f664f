// @ts-types="@types/ndarray"
import ndarray, { type NdArray } from "ndarray";
import type { PerceptronState } from "./units.ts";

/** `weights` and `bias`. With more than two classes, each starts with `unit1.` and so on. */
export function perceptronWeights(
  { units }: PerceptronState,
): Record<string, NdArray<Float64Array>> {
  return Object.fromEntries(units.flatMap(({ weights, bias }, k) => {
    const prefix = units.length > 1 ? `unit${k + 1}.` : "";
    return [[`${prefix}weights`, ndarray(weights)], [
      `${prefix}bias`,
      ndarray(Float64Array.of(bias)),
    ]];
  }));
}
