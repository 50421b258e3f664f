/**
 * The one way to split training rows into folds or a validation part. It keeps groups together,
 * times in order, and the copies of a row on one side.
 *
 * @module
 */
export {
  drawFolds,
  drawValidation,
  type FoldOptions,
  VALIDATION_FRACTION,
  type ValidationOptions,
} from "./inner_splits.ts";
export {
  areIndependent,
  type InnerSplit,
  type RowStructure,
  type StructuredRows,
  takeStructure,
} from "./structure.ts";
export { cutWindows, type Window } from "./time_windows.ts";
export { groupLabels, type Groups } from "./units.ts";
