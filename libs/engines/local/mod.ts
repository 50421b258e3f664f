/**
 * The local engine: runs the evaluation loop in this process, on this thread or on workers.
 *
 * @module
 */
export { summarize } from "./data/open_data.ts";
export { localEngine } from "./local_engine.ts";
