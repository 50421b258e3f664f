/**
 * The local engine: carries out a plan on this thread or on a pool of workers.
 *
 * @module
 */
export { about } from "./fit/run_notices.ts";
export { localEngine } from "./local_engine.ts";
export { summarize } from "./open_data.ts";
export { WorkerError } from "./pool/pool.ts";
export type { Purpose } from "./workload.ts";
