import { readData } from "@perspec/io";
import { findModule, loadRegistry, readerSettings } from "@perspec/loader";
import { HOST } from "@perspec/api/host";
import type { Dataset, DataSource, ReadContext, Registry } from "@perspec/plugin";
import type { DataOptions, PluginOptions } from "./options.ts";
import { printNotice } from "./terminal/messages.ts";

/** The built-ins, and the plugins that the command line names. */
export function registryFor({ plugin = [] }: PluginOptions): Promise<Registry> {
  return loadRegistry({ modules: plugin.map((specifier) => findModule(specifier, ".")) }, HOST);
}

/** The data that the command line names, with its reader's options. */
export function sourceFor(path: string, { set = [] }: DataOptions): DataSource {
  return { ...readerSettings(set), path };
}

/** Reads the data that the command line names, and prints the reader's notes and warnings. */
export async function readAndReport(
  path: string,
  options: DataOptions,
  context?: ReadContext,
): Promise<Dataset> {
  const registry = await registryFor(options);
  const data = await readData(sourceFor(path, options), registry.all("reader"), context);
  [...data.notes, ...data.warnings].forEach(printNotice);
  return data;
}

export { readAndReport as readAloud };
