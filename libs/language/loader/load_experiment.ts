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
import type { Registry } from "@perspec/plugin";
import type { Host } from "./host.ts";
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

/** Resolves a spec, and awaits the `load` of each plugin that it calls. */
async function resolveLoaded(
  spec: Spec,
  registry: Registry,
  resolved: ResolvedSpec = resolve(spec, registry),
): Promise<ResolvedSpec> {
  const lazy = resolved.calls.filter(({ plugin, usable }) => usable && plugin?.load);
  await Promise.all(lazy.map(({ plugin, ...call }) => loadCall(plugin!, call)));
  // `resolve` calls the hooks of loops and metrics, so it has to run again after their `load`.
  return lazy.some(({ plugin }) => plugin!.kind === "loop" || plugin!.kind === "metric")
    ? resolve(spec, registry)
    : resolved;
}

/** The name of a call, or of each in a list, however it is written. */
function calledNames(calls: unknown): string[] {
  return [calls ?? []].flat().flatMap((call) =>
    typeof call === "string" ? [call] : Object.keys(call ?? {}).slice(0, 1)
  );
}

/** Loads only the libraries that an experiment names. Undefined if it has errors to explain. */
async function withFewBuiltIns(spec: Spec, host: Host): Promise<LoadedExperiment | undefined> {
  const always = { reader: "all", loop: "all", metric: "all" } as const;
  const { model, models, prepare, stages } = spec.value as Record<string, unknown> ?? {};
  const builtIns = {
    ...always,
    stage: [prepare, stages].flatMap(calledNames),
    model: [model, ...Object.values(models ?? {})].flatMap(calledNames),
  };
  const registry = await host.builtIns(builtIns);
  const resolved = resolve(spec, registry);
  if (resolved.problems.length > 0) return undefined;
  const sources = { builtIns: { ...builtIns, reader: [] }, modules: [] };
  return { spec, host, registry, sources, resolved: await resolveLoaded(spec, registry, resolved) };
}

/** Loads an experiment's plugins and resolves it against them and the built-ins. */
export async function loadExperiment(spec: Spec, host: Host): Promise<LoadedExperiment> {
  const quick = listPlugins(spec).length === 0 && await withFewBuiltIns(spec, host);
  if (quick) return quick;
  const script = spec.file !== undefined && isScript(spec.file)
    ? await scriptModule(spec.file)
    : undefined;
  const modules: UserModule[] = [];
  const problems: Problem[] = [];
  let registry = await host.builtIns();
  let holdsObjects = false;
  for (const { entry, location } of listPlugins(spec)) {
    try {
      if (typeof entry === "string") {
        const { findModule } = await import("./find_module.ts");
        const module = findModule(entry, dirname(spec.file ?? "."), location);
        registry = registry.with(await pluginsIn(module, host, location), entry);
        modules.push(module);
      } else {
        registry = registry.with([entry], script?.specifier ?? "the experiment");
        holdsObjects = true;
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(...error.problems.map((problem) => ({ location, ...problem })));
    }
  }
  if (problems.length > 0) throw new UserError(problems);
  const sources = !holdsObjects ? { modules } : script && { modules, experiment: script };
  return { spec, host, registry, sources, resolved: await resolveLoaded(spec, registry) };
}
