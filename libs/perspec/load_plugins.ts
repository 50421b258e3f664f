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

/** The plugins of a module, whose default export is one or an array of them. */
export async function pluginsIn(module: UserModule, place?: Place): Promise<Plugin[]> {
  const exported = [await defaultExportOf(module, place)].flat();
  if (exported.length > 0 && exported.every(isPlugin)) return exported;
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
  const { plugins } = await defaultExportOf(experiment) as { plugins: unknown[] };
  return registry.with(plugins.flat().filter(isPlugin), experiment.specifier);
}
