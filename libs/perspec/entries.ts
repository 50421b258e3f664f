import type { Host } from "@perspec/loader";
import { builtInRegistry } from "./built_ins.ts";
import { VERSION } from "./version.ts";

/** A module beside this one: its source in a checkout, its bundle in the package. */
function entry(source: string, bundle: string): URL {
  return new URL(import.meta.url.endsWith(".ts") ? source : bundle, import.meta.url);
}

export const HOST: Host = {
  version: VERSION,
  builtIns: builtInRegistry,
  publicEntry: entry("mod.ts", "perspec.js"),
  workerEntry: entry("worker.ts", "worker.js"),
};
