import { defineNote, type Note, quoted, suggestName, UserError } from "@perspec/diagnostics";
import type { Loop } from "./loop.ts";
import type { Metric } from "./metric.ts";
import type { Model } from "./model.ts";
import type { Reader } from "./reader.ts";
import type { Stage } from "./stage.ts";

export type Plugin = Stage | Model | Metric | Reader | Loop;
export type PluginKind = Plugin["kind"];
export type PluginOf<Kind extends PluginKind> = Extract<Plugin, { kind: Kind }>;

/** The methods that a plugin of each kind must have. */
const REQUIRED_METHODS: Readonly<Record<PluginKind, readonly string[]>> = {
  stage: ["transform"],
  model: ["fit", "predict"],
  metric: ["score"],
  reader: ["read"],
  loop: ["check", "prepare", "split"],
};

/** Whether a value came from one of the `define…` functions. */
export function isPlugin(value: unknown): value is Plugin {
  const kind = (value as Partial<Plugin> | null | undefined)?.kind;
  return typeof kind === "string" && Object.hasOwn(REQUIRED_METHODS, kind);
}

function findMissingPart(plugin: Plugin): string | undefined {
  if (typeof plugin.name !== "string" || plugin.name === "") return "a name";
  if (typeof plugin.options?.shape !== "object") return "options, as z.strictObject({...})";
  const absent = REQUIRED_METHODS[plugin.kind].find((name) => !(name in plugin));
  return absent && `a ${absent} function`;
}

const shadowedBuiltIn = defineNote(
  "shadowed-built-in",
  ({ kind, subject, origin }: { kind: PluginKind; subject: string; origin: string }) =>
    `The ${kind} ${quoted(subject)} from ${origin} is used instead of the built-in of that name.`,
);

interface Entry {
  readonly plugin: Plugin;
  /** The module that it came from, as the user wrote it; none for a built-in. */
  readonly origin?: string;
  /** The built-in of the same name, which this plugin takes the place of. */
  readonly shadows?: Plugin;
}

/** The plugins that an experiment may use, by kind and name. */
export class Registry {
  private constructor(private readonly entries: ReadonlyMap<string, Entry>) {}

  static of(builtIns: readonly Plugin[]): Registry {
    return new Registry(new Map()).with(builtIns);
  }

  /**
   * This registry and the plugins of one module. A plugin wins over a built-in of its name, so that
   * a new built-in breaks no experiment. Two plugins with one name are an error.
   */
  with(plugins: readonly Plugin[], origin?: string): Registry {
    const entries = new Map(this.entries);
    for (const plugin of plugins) {
      const data = { kind: plugin.kind, name: plugin.name, origin };
      const title = `The ${plugin.kind} ${quoted(plugin.name)} from ${origin}`;
      const missing = findMissingPart(plugin);
      if (missing) {
        throw new UserError({
          code: "incomplete-plugin",
          data,
          message: `${title} is incomplete`,
          hint: `Give it ${missing}.`,
        });
      }
      const key = `${plugin.kind} ${plugin.name}`;
      const taken = entries.get(key);
      if (taken?.plugin === plugin) continue;
      if (taken && (taken.origin !== undefined || origin === undefined)) {
        throw new UserError({
          code: "duplicate-plugin",
          data,
          message: `${title} has the name of one from ${taken.origin}`,
          hint: "Rename it.",
        });
      }
      entries.set(key, { plugin, origin, shadows: taken?.plugin });
    }
    return new Registry(entries);
  }

  /** This registry and the plugins of another, each with its origin. */
  withAll({ entries }: Registry): Registry {
    return [...entries.values()]
      .reduce((all: Registry, { plugin, origin }) => all.with([plugin], origin), this);
  }

  all<Kind extends PluginKind>(kind: Kind): PluginOf<Kind>[] {
    const plugins = [...this.entries.values()].map((entry) => entry.plugin);
    return plugins.filter((plugin): plugin is PluginOf<Kind> => plugin.kind === kind);
  }

  find<Kind extends PluginKind>(kind: Kind, name: string): PluginOf<Kind> | undefined {
    return this.entries.get(`${kind} ${name}`)?.plugin as PluginOf<Kind> | undefined;
  }

  /** As `find`, but an unknown name is an error that suggests the nearest. */
  get<Kind extends PluginKind>(kind: Kind, name: string): PluginOf<Kind> {
    const plugin = this.find(kind, name);
    if (plugin) return plugin;
    const hint = suggestName(name, this.all(kind).map((known) => known.name));
    throw new UserError({
      code: "unknown-plugin",
      data: { kind, name },
      message: `There is no ${kind} ${quoted(name)}`,
      hint,
    });
  }

  /** The built-in of a name, even where a plugin has taken that name. */
  builtIn<Kind extends PluginKind>(kind: Kind, name: string): PluginOf<Kind> | undefined {
    const entry = this.entries.get(`${kind} ${name}`);
    const plugin = entry?.origin === undefined ? entry?.plugin : entry.shadows;
    return plugin as PluginOf<Kind> | undefined;
  }

  /** One for each plugin that takes the place of a built-in. */
  get notes(): Note[] {
    return [...this.entries.values()].flatMap(({ plugin: { kind, name }, origin, shadows }) =>
      shadows ? [shadowedBuiltIn({ kind, subject: name, origin: origin! })] : []
    );
  }

  /** The module that a plugin came from; undefined for a built-in. */
  originOf(kind: PluginKind, name: string): string | undefined {
    return this.entries.get(`${kind} ${name}`)?.origin;
  }
}
