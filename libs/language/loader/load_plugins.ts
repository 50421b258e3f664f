import { type Location, quoted, UserError } from "@perspec/diagnostics";
import { isPlugin, type Plugin, type Registry } from "@perspec/plugin";
import type { Host, PluginNames } from "./host.ts";
import { importDefault, type UserModule } from "./modules.ts";

/** What a worker needs to build the same registry. */
export interface PluginSources {
  /** The built-ins that are needed. Default: all. */
  readonly builtIns?: PluginNames;
  readonly modules: readonly UserModule[];
  /** A TypeScript experiment that holds plugins as objects. */
  readonly experiment?: UserModule;
}

/** The plugins that a TypeScript experiment holds as objects. */
function pluginsHeldBy(experiment: unknown): Plugin[] {
  return [(experiment as { plugins?: unknown } | undefined)?.plugins].flat(2).filter(isPlugin);
}

/** The plugins of a module, whose default export is one, an array, or an experiment with some. */
export async function pluginsIn(
  module: UserModule,
  host: Host,
  location?: Location,
): Promise<Plugin[]> {
  const exported = [await importDefault(module, host, location)].flat();
  if (exported.length > 0 && exported.every(isPlugin)) return exported;
  const held = pluginsHeldBy(exported[0]);
  if (held.length > 0) return held;
  throw new UserError({
    code: "not-a-plugin",
    data: { specifier: module.specifier },
    message: `The default export of ${quoted(module.specifier)} is not a plugin`,
    hint: "Write export default defineStage({...}), or export an array of such definitions.",
    location,
  });
}

/** The built-ins, and the plugins of these sources. */
export async function loadRegistry(
  { builtIns, modules, experiment }: PluginSources,
  host: Host,
): Promise<Registry> {
  let registry = await host.builtIns(builtIns);
  for (const module of modules) {
    registry = registry.with(await pluginsIn(module, host), module.specifier);
  }
  if (!experiment) return registry;
  return registry.with(
    pluginsHeldBy(await importDefault(experiment, host)),
    experiment.specifier,
  );
}
