import type { PluginNames } from "@perspec/loader";
import { metrics } from "@perspec/metrics";
import { mlp } from "@perspec/neural/mlp";
import { type Plugin, type PluginKind, Registry } from "@perspec/plugin";
import { loops } from "@perspec/splits";

/**
 * The only list of what is built in. A library may use those before it, as members of a model. Each
 * dynamic import costs milliseconds, so what every experiment loads is imported statically.
 */
const LIBRARIES = {
  reader: [async () => (await import("@perspec/io/read")).readers],
  stage: [
    async () => (await import("@perspec/features/common")).commonStages,
    async () => (await import("@perspec/features")).stages,
    async () => (await import("@perspec/expressions")).stages,
    async () => (await import("@perspec/text")).stages,
  ],
  model: [
    () => [mlp],
    async () => [(await import("@perspec/neural")).perceptron],
    async () => (await import("@perspec/linear")).models,
    async () => (await import("@perspec/trees")).models,
    async () => (await import("@perspec/ensemble")).models,
  ],
  loop: [() => loops],
  metric: [() => metrics],
} as const;

export type BuiltIn = Awaited<ReturnType<typeof LIBRARIES[PluginKind][number]>>[number];

/** The libraries of one kind, in order, up to the last that has one of these names. */
async function pluginsOf(kind: PluginKind, names: PluginNames[PluginKind]): Promise<Plugin[]> {
  let plugins: Plugin[] = [];
  const isLoaded = (name: string): boolean => plugins.some((plugin) => plugin.name === name);
  for (const load of LIBRARIES[kind]) {
    if (names !== "all" && (names ?? []).every(isLoaded)) break;
    const loaded: readonly Plugin[] = await load();
    // A library may follow a part of itself.
    plugins = [...plugins.filter((plugin) => !loaded.includes(plugin)), ...loaded];
  }
  return plugins;
}

/** The built-in plugins: all of them or, to start sooner, at least those that are wanted. */
export async function builtInRegistry(wanted?: PluginNames): Promise<Registry> {
  const kinds = Object.keys(LIBRARIES) as PluginKind[];
  const plugins = await Promise.all(
    kinds.map((kind) => pluginsOf(kind, wanted ? wanted[kind] : "all")),
  );
  return Registry.of(plugins.flat());
}
