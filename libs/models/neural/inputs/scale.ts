import type { FeatureStats } from "@perspec/compute/network";

/** The initial weights, and the bias, suit inputs near 1. These sizes are far enough to harm a fit. */
const TOO_LARGE = 20;
const TOO_SMALL = 1e-3;

/** Whether some feature is far from a scale of 1. */
export function isUnscaled({ counts, squares }: FeatureStats, rows: number): boolean {
  // A rare category is small over all rows, and large where it occurs once scaled. Neither counts.
  return squares.some((sum, feature) =>
    Math.sqrt(sum / rows) > TOO_LARGE || Math.sqrt(sum / counts[feature]) < TOO_SMALL
  );
}
