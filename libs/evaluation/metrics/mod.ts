/**
 * The built-in metrics, the curves that a report draws, and the choice of a threshold.
 *
 * @module
 */
export { bestConstant, isBetter, type Measure, scoredConstant, scoredGuesses } from "./baseline.ts";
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
