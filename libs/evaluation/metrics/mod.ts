/**
 * The built-in metrics, the curves that a report draws, and the choice of a threshold.
 *
 * @module
 */
export { type CalibrationBin, type ClassCurves, computeCurves, type Curves } from "./curves.ts";
export { metrics } from "./metrics.ts";
export { scoredFromConfusion, scoredFromRows, takeScored } from "./scored.ts";
export {
  bestThreshold,
  countsFromRanking,
  dependsOnThreshold,
  REPORT_THRESHOLDS,
  type ThresholdCounts,
  thresholdCounts,
  type ThresholdRow,
} from "./thresholds.ts";
