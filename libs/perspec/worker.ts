import { workerData } from "node:worker_threads";
import { openNativeCode, sealNativeCode } from "@perspec/compute/native";
import { loadRegistry } from "@perspec/loader/worker";
import { serveExperiments } from "@perspec/local/worker";
import { HOST } from "./entries.ts";

// Standard output is for results, so a plugin's own prints go to standard error.
console.log = console.info = console.debug = console.error;

// Threads share their permissions, so none gives up FFI until all have opened the kernel.
if (workerData.sealed) openNativeCode();
serveExperiments((sources) => {
  if (workerData.sealed) sealNativeCode();
  return loadRegistry(sources, HOST);
});
