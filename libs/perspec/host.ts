/**
 * Joins the built-ins to the loader. The apps import this; it is not part of the package.
 *
 * @module
 */
import { type Host, type LoadedExperiment, loadExperiment, specFor } from "@perspec/loader";
import { Registry } from "@perspec/plugin";
import { builtIns } from "./built_ins.ts";
import { VERSION } from "./version.ts";

export { VERSION };

/** A module beside this one: its source in a checkout, its bundle in the package. */
function entry(source: string, bundle: string): URL {
  return new URL(import.meta.url.endsWith(".ts") ? source : bundle, import.meta.url);
}

/** All the built-in plugins. */
export function builtInRegistry(): Promise<Registry> {
  return Promise.resolve(Registry.of(builtIns));
}

export const HOST: Host = {
  version: VERSION,
  builtIns: builtInRegistry,
  publicEntry: entry("mod.ts", "perspec.js"),
  workerEntry: entry("worker.ts", "worker.js"),
};

/** Loads the experiment in a file or an object, with `--set` settings applied. */
export async function openExperiment(
  experiment: string | object,
  settings?: readonly string[],
): Promise<LoadedExperiment> {
  return loadExperiment(await specFor(experiment, HOST, settings), HOST);
}
