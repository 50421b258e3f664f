import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { resolve, type ResolvedSpec } from "@perspec/compiler";
import { type Problem, UserError } from "@perspec/diagnostics";
import {
  listPlugins,
  readSpec,
  type Spec,
  specFromModule,
  specFromValue,
  withOverrides,
} from "@perspec/dsl";
import { Registry } from "@perspec/plugin";
import type { Host, PluginNames } from "./host.ts";
import { loadCall } from "./load_planned.ts";
import { pluginsIn, type PluginSources } from "./load_plugins.ts";
import { importDefault, type UserModule } from "./modules.ts";

/** An experiment whose plugins are loaded, after the checks that need no data. */
export interface LoadedExperiment {
  readonly spec: Spec;
  readonly resolved: ResolvedSpec;
  readonly host: Host;
  readonly registry: Registry;
  /** Undefined where a plugin exists only as an object in this thread. */
  readonly sources?: PluginSources;
}

/** Whether an experiment file is a program, which has to be run to be read. */
function isScript(path: string): boolean {
  return /\.m?[jt]s$/i.test(path);
}

async function scriptModule(path: string): Promise<UserModule> {
  const { findModule } = await import("./find_module.ts");
  return findModule(basename(path), dirname(path));
}

async function readScript(path: string, host: Host): Promise<Spec> {
  const value = await importDefault(await scriptModule(path), host, { file: path });
  if (typeof value === "object" && value !== null) return specFromModule(value, path);
  throw new UserError({
    code: "not-an-experiment",
    message: "The file exports no experiment",
    hint: "Write export default defineExperiment({...}).",
    location: { file: path },
  });
}

/** The experiment in a file or an object, with `--set` settings applied. */
export async function specFor(
  experiment: string | object,
  host: Host,
  settings: readonly string[] = [],
): Promise<Spec> {
  if (typeof experiment !== "string") {
    return withOverrides(specFromValue(experiment), [...settings]);
  }
  const isProgram = isScript(experiment) && existsSync(experiment);
  const spec = await (isProgram ? readScript(experiment, host) : readSpec(experiment));
  return withOverrides(spec, [...settings]);
}

/** Awaits the `load` of each plugin that a spec calls. */
async function loadCalls(resolved: ResolvedSpec): Promise<ResolvedSpec> {
  const lazy = resolved.calls.filter(({ plugin, usable }) => usable && plugin?.load);
  await Promise.all(lazy.map(({ plugin, ...call }) => loadCall(plugin!, call)));
  // `resolve` calls the hooks of loops and metrics, so it has to run again after their `load`.
  return lazy.some(({ plugin }) => plugin!.kind === "loop" || plugin!.kind === "metric")
    ? resolve(resolved.spec, resolved.registry)
    : resolved;
}

/** The name of a call, or of each in a list, however it is written. */
function calledNames(calls: unknown): string[] {
  return [calls ?? []].flat().flatMap((call) =>
    typeof call === "string" ? [call] : Object.keys(call ?? {}).slice(0, 1)
  );
}

/** The built-ins that an experiment names, and those that its own plugins replace or may use. */
function wantedBuiltIns(spec: Spec, own: Registry): PluginNames {
  const { model, models, prepare, stages } = spec.value as Record<string, unknown> ?? {};
  return {
    reader: "all",
    loop: "all",
    metric: "all",
    stage: [...[prepare, stages].flatMap(calledNames), ...own.all("stage").map(({ name }) => name)],
    // A plugin's model can look up any other by name.
    model: own.all("model").length > 0
      ? "all"
      : [model, ...Object.values(models ?? {})].flatMap(calledNames),
  };
}

/** Imports the plugins that an experiment lists. `own` has them, without the built-ins. */
async function loadOwnPlugins(spec: Spec, host: Host) {
  const script = spec.file !== undefined && isScript(spec.file)
    ? await scriptModule(spec.file)
    : undefined;
  const modules: UserModule[] = [];
  const problems: Problem[] = [];
  let own = Registry.of([]);
  let holdsObjects = false;
  for (const { entry, location } of listPlugins(spec)) {
    try {
      if (typeof entry === "string") {
        const { findModule } = await import("./find_module.ts");
        const module = findModule(entry, dirname(spec.file ?? "."), location);
        own = own.with(await pluginsIn(module, host, location), entry);
        modules.push(module);
      } else {
        own = own.with([entry], script?.specifier ?? "the experiment");
        holdsObjects = true;
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(...error.problems.map((problem) => ({ location, ...problem })));
    }
  }
  if (problems.length > 0) throw new UserError(problems);
  return { own, sources: !holdsObjects ? { modules } : script && { modules, experiment: script } };
}

/** Loads an experiment's plugins and resolves it against them and the built-ins. */
export async function loadExperiment(spec: Spec, host: Host): Promise<LoadedExperiment> {
  const { own, sources } = await loadOwnPlugins(spec, host);
  const resolveWith = async (builtIns?: PluginNames): Promise<ResolvedSpec> =>
    resolve(spec, (await host.builtIns(builtIns)).withAll(own));
  const wanted = wantedBuiltIns(spec, own);
  const first = await resolveWith(wanted);
  // A `sweep` may name other built-ins, and the hint for a misspelt name needs them all.
  const isComplete = first.problems.length === 0;
  const resolved = isComplete ? first : await resolveWith();
  return {
    spec,
    host,
    registry: resolved.registry,
    // Workers read no files.
    sources: sources && { ...sources, ...isComplete && { builtIns: { ...wanted, reader: [] } } },
    resolved: await loadCalls(resolved),
  };
}
