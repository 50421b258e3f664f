/**
 * Checks for scores that are too good: duplicates, label leaks, groups and time order.
 *
 * @module
 */
export { detectLeaks } from "./detect_leaks.ts";
export type { FeaturePipeline, FeatureStage, FirstRun, LeakInput } from "./input.ts";
export type { LeakRule } from "./label/warning.ts";
export type { SplitFix } from "./split_key.ts";
