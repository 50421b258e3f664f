/**
 * The evaluation loop that every engine runs: split, tune, fit and score.
 *
 * @module
 */
export type * from "./engine.ts";
export * from "./head.ts";
export * from "./messages.ts";
export * from "./predictions_csv.ts";
export * from "./result_of.ts";
export * from "./rows.ts";
export * from "./score.ts";
export * from "./select_model.ts";
export * from "./test_predictions.ts";
export * from "./timings.ts";
export * from "./train_model.ts";
