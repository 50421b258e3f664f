import { type Location, type OptionPath, UserError } from "@perspec/diagnostics";
import { isPlugin, type Plugin } from "@perspec/plugin";
import { isMapping } from "./node.ts";
import type { Spec } from "./spec.ts";

interface PluginEntry {
  /** A module as the user wrote it, or a definition from a program. */
  readonly entry: string | Plugin;
  readonly location?: Location;
}

/** What an experiment lists under `plugins`. They have to be loaded before the rest is checked. */
export function listPlugins(spec: Spec): PluginEntry[] {
  function entriesAt(entry: unknown, path: OptionPath): PluginEntry[] {
    if (Array.isArray(entry)) return entry.flatMap((item, i) => entriesAt(item, [...path, i]));
    const location = spec.locate(path);
    if ((typeof entry === "string" && entry !== "") || isPlugin(entry)) {
      return [{ entry, location }];
    }
    throw new UserError({
      code: "invalid-plugin-entry",
      message: "An entry of plugins must name a module",
      hint: "Write a path or a package, as in plugins: [./my_stage.ts, npm:my-stages].",
      location,
    });
  }
  return entriesAt((isMapping(spec.value) ? spec.value.plugins : undefined) ?? [], ["plugins"]);
}
