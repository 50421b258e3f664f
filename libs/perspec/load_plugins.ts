import { isPlugin, type Place, type Plugin, quoted, Registry, UserError } from "@perspec/plugin";
import { builtIns } from "./built_ins.ts";
import { defaultExportOf, type UserModule } from "./modules.ts";

/** What a worker needs to build the same registry. */
export interface PluginSources {
  readonly modules: readonly UserModule[];
  /** A TypeScript experiment that holds plugins as objects. */
  readonly experiment?: UserModule;
}

export function builtInRegistry(): Registry {
  return Registry.of(builtIns);
}

/** The plugins that a TypeScript experiment holds as objects. */
function pluginsHeldBy(experiment: unknown): Plugin[] {
  return [(experiment as { plugins?: unknown } | undefined)?.plugins].flat(2).filter(isPlugin);
}

/** The plugins of a module, whose default export is one, an array, or an experiment with some. */
export async function pluginsIn(module: UserModule, place?: Place): Promise<Plugin[]> {
  const exported = [await defaultExportOf(module, place)].flat();
  if (exported.length > 0 && exported.every(isPlugin)) return exported;
  const held = pluginsHeldBy(exported[0]);
  if (held.length > 0) return held;
  throw new UserError({
    message: `The default export of ${quoted(module.specifier)} is not a plugin`,
    hint: "Write export default defineStage({...}), or export an array of such definitions.",
    place,
  });
}

/** The built-ins, and the plugins of these sources. */
export async function loadRegistry({ modules, experiment }: PluginSources): Promise<Registry> {
  let registry = builtInRegistry();
  for (const module of modules) registry = registry.with(await pluginsIn(module), module.specifier);
  if (!experiment) return registry;
  return registry.with(pluginsHeldBy(await defaultExportOf(experiment)), experiment.specifier);
}
