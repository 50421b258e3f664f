import { workerData } from "node:worker_threads";
import { loadRegistry } from "@perspec/loader/worker";
import { serveExperiments } from "@perspec/local/worker";
import { openNativeCode, sealNativeCode } from "@perspec/neural/native";
import { HOST } from "./entries.ts";

// Standard output is for results, so a plugin's own prints go to standard error.
console.log = console.info = console.debug = console.error;

// Threads share their permissions, so none gives up FFI until all have opened the kernel.
if (workerData.sealed) openNativeCode();
serveExperiments((sources) => {
  if (workerData.sealed) sealNativeCode();
  return loadRegistry(sources, HOST);
});
