/**
 * The local engine: carries out a plan on this thread or on a pool of workers.
 *
 * @module
 */
export type * from "./engine.ts";
export { stageKey } from "./fit/fit_stages.ts";
export { about } from "./fit/run_notices.ts";
export { measure, scoredOf } from "./fit/score.ts";
export type { Sample } from "./fit/test_predictions.ts";
export { headOf } from "./head.ts";
export { localEngine } from "./local/engine.ts";
export { summarize } from "./local/open_data.ts";
export * from "./messages.ts";
export { WorkerError } from "./pool/pool.ts";
export { csvPieces, predictionNames } from "./predictions_csv.ts";
export { resultOf } from "./result_of.ts";
export { modelTimings, type RunTimings, stopwatch, type Timings } from "./timings.ts";
export { choosePipeline, trainModel } from "./train_model.ts";
export {
  type InnerFolds,
  needsSelection,
  type Selection,
  selectModel,
} from "./tuning/select_model.ts";
export type { Purpose } from "./workload.ts";
