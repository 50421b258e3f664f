import { workerData } from "node:worker_threads";
import { loadRegistry } from "@perspec/loader";
import { serveJobs } from "@perspec/runner";
import { HOST } from "./host.ts";

// Standard output is for results, so a plugin's own prints go to standard error.
console.log = console.info = console.debug = console.error;

serveJobs(loadRegistry(workerData, HOST));
