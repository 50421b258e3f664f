/**
 * The local engine: carries out a plan on this thread or on a pool of workers.
 *
 * @module
 */
export type { Answers, Sample } from "./answers.ts";
export { assembleModel } from "./assemble_model.ts";
export { choosePipeline } from "./choose_pipeline.ts";
export type * from "./engine.ts";
export type { Progress } from "./execute.ts";
export type { Training } from "./fit_final.ts";
export { headOf } from "./head.ts";
export { localEngine } from "./local/engine.ts";
export { summarize } from "./local/prepare.ts";
export { WorkerError } from "./pool.ts";
export { csvPieces, predictionNames } from "./predictions_csv.ts";
export { resultOf } from "./result_of.ts";
export { serveJobs } from "./serve.ts";
export type { Purpose } from "./workload.ts";
