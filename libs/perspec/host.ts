/**
 * Joins the built-ins to the loader. The apps import this; it is not part of the package.
 *
 * @module
 */
import { type LoadedExperiment, loadExperiment, specFor } from "@perspec/loader";
import { HOST } from "./entries.ts";

export { builtInRegistry, LIBRARIES } from "./built_ins.ts";
export { VERSION } from "./version.ts";
export { HOST };

/** Loads the experiment in a file or an object, with `--set` settings applied. */
export async function openExperiment(
  experiment: string | object,
  settings?: readonly string[],
): Promise<LoadedExperiment> {
  return loadExperiment(await specFor(experiment, HOST, settings), HOST);
}
