/**
 * Imports the models that Apache Spark saves.
 *
 * @module
 */
export { classifierState, type SavedClassifier } from "./classifiers.ts";
export { type ImportOptions, importSparkModel } from "./import_model.ts";
