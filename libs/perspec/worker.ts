import { workerData } from "node:worker_threads";
import { loadRegistry } from "@perspec/loader/worker";
import { sealNativeCode } from "@perspec/neural/native";
import { serveJobs } from "@perspec/runner/worker";
import { HOST } from "./entries.ts";

// Standard output is for results, so a plugin's own prints go to standard error.
console.log = console.info = console.debug = console.error;

if (workerData.sealed) sealNativeCode();
serveJobs((sources) => loadRegistry(sources, HOST));
