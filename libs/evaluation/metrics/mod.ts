/**
 * The built-in metrics, the curves that a report draws, and the choice of a threshold.
 *
 * @module
 */
export { type CalibrationBin, type ClassCurves, type Curves, curvesOf } from "./curves.ts";
export { metrics } from "./metrics.ts";
export { scoredOfConfusion, scoredOfRows, takeScored } from "./scored.ts";
export {
  bestThreshold,
  dependsOnThreshold,
  REPORT_THRESHOLDS,
  type ThresholdCounts,
  thresholdCounts,
  thresholdCountsOf,
  type ThresholdRow,
} from "./thresholds.ts";
