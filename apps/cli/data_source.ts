import {
  type DataSource,
  findModule,
  loadRegistry,
  readerSettings,
  type Registry,
} from "@perspec/api/internal";
import type { DataOptions } from "./options.ts";

/** The data that a command was given, and the plugins to read and score it with. */
export async function openData(
  path: string,
  { set = [], plugin = [] }: DataOptions,
): Promise<{ source: DataSource; registry: Registry }> {
  const modules = plugin.map((specifier) => findModule(specifier, "."));
  return { source: { ...readerSettings(set), path }, registry: await loadRegistry({ modules }) };
}
