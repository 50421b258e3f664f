/**
 * Carries out a plan, on this thread or on a pool of workers, and applies what was trained.
 *
 * @module
 */
export { assembleModel } from "./assemble_model.ts";
export { PluginError } from "./blame.ts";
export { evaluate, type Execution, fitOnAllRows, type Progress } from "./execute.ts";
export type { Answers, Sample } from "./answers.ts";
export { measureFeatures } from "./measure_features.ts";
export type { Training } from "./fit_final.ts";
export { decodeModel, encodeModel } from "./model_file.ts";
export { WorkerError, WorkerPool } from "./pool.ts";
export { type Predictions, Predictor } from "./predictor.ts";
export { serveJobs } from "./serve.ts";
export type * from "./trained_model.ts";
export { knownTexts, type Unseen, UnseenTexts, unseenWarning } from "./unseen_texts.ts";
export { type Purpose, type Workload, workloadOf } from "./workload.ts";
