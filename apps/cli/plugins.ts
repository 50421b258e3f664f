import { HOST } from "@perspec/api/host";
import { type Host, loadRegistry, type PluginNames } from "@perspec/loader";
import { findModule } from "@perspec/loader/find-module";
import type { Registry } from "@perspec/plugin";
import type { PluginOptions } from "./options.ts";
import { revokeNetworkAndNativeCode } from "./permissions.ts";

/** The plugins that the command line names, and these built-ins or else all. */
export function loadPlugins(
  { plugin = [] }: PluginOptions,
  host: Host,
  builtIns?: PluginNames,
): Promise<Registry> {
  const modules = plugin.map((specifier) => findModule(specifier, "."));
  return loadRegistry({ builtIns, modules }, host);
}

/** The same for a command that reads no data, and so needs neither the network nor native code. */
export function registryFor(options: PluginOptions): Promise<Registry> {
  revokeNetworkAndNativeCode();
  return loadPlugins(options, HOST);
}
