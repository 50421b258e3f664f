/**
 * The built-in metrics, and the curves that a report draws.
 *
 * @module
 */
export { type CalibrationBin, type ClassCurves, type Curves, curvesOf } from "./curves.ts";
export { metrics } from "./metrics.ts";
