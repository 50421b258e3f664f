import type { PluginNames } from "@perspec/loader";
import { metrics } from "@perspec/metrics";
import { type Plugin, type PluginKind, Registry } from "@perspec/plugin";
import { loops } from "@perspec/splits";
import NAMES from "./built_in_names.json" with { type: "json" };

interface Library {
  readonly kind: PluginKind;
  /** Its models are made of others, which it finds by name. */
  readonly combinesModels?: boolean;
  load(): readonly Plugin[] | Promise<readonly Plugin[]>;
}

/** The only list of what is built in. Every experiment has a loop and a metric. */
export const LIBRARIES = {
  io: { kind: "reader", load: async () => (await import("@perspec/io/read")).readers },
  features: { kind: "stage", load: async () => (await import("@perspec/features")).stages },
  expressions: { kind: "stage", load: async () => (await import("@perspec/expressions")).stages },
  text: { kind: "stage", load: async () => (await import("@perspec/text")).stages },
  neural: { kind: "model", load: async () => (await import("@perspec/neural")).models },
  linear: { kind: "model", load: async () => (await import("@perspec/linear")).models },
  trees: { kind: "model", load: async () => (await import("@perspec/trees")).models },
  ensemble: {
    kind: "model",
    combinesModels: true,
    load: async () => (await import("@perspec/ensemble")).models,
  },
  splits: { kind: "loop", load: () => loops },
  metrics: { kind: "metric", load: () => metrics },
} as const satisfies Record<string, Library>;

export type BuiltIn = Awaited<ReturnType<typeof LIBRARIES[keyof typeof LIBRARIES]["load"]>>[number];

/** The libraries that have one of the wanted plugins. `deno task reference` writes their names. */
function librariesWith(wanted: PluginNames): Library[] {
  const all = Object.entries<Library>(LIBRARIES);
  const named = all.filter(([library, { kind }]) => {
    const names = wanted[kind] ?? [];
    const own = (NAMES as Record<string, string[]>)[library];
    return names === "all" || names.some((name) => own?.includes(name));
  }).map(([, library]) => library);
  const needsAllModels = named.some(({ combinesModels }) => combinesModels);
  return all.map(([, library]) => library)
    .filter((library) => named.includes(library) || (needsAllModels && library.kind === "model"));
}

/** The built-in plugins: all of them or, to start sooner, the libraries of those that are wanted. */
export async function builtInRegistry(wanted?: PluginNames): Promise<Registry> {
  const libraries = wanted ? librariesWith(wanted) : Object.values<Library>(LIBRARIES);
  return Registry.of((await Promise.all(libraries.map(({ load }) => load()))).flat());
}
