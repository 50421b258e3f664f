import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Draft, resolve } from "@perspec/compiler";
import { pluginsOf, readSpec, type Spec, specOf, withOverrides } from "@perspec/dsl";
import { type Problem, type Registry, UserError } from "@perspec/plugin";
import { builtInRegistry, pluginsIn, type PluginSources } from "./load_plugins.ts";
import { defaultExportOf, findModule, type UserModule } from "./modules.ts";

/** An experiment with its plugins loaded and all checked that can be without its data. */
export interface LoadedExperiment {
  readonly spec: Spec;
  readonly draft: Draft;
  readonly registry: Registry;
  /** Undefined where a plugin exists only as an object in this thread. */
  readonly sources?: PluginSources;
}

/** Whether an experiment file is a program, which has to be run to be read. */
function isScript(path: string): boolean {
  return /\.m?[jt]s$/i.test(path);
}

function scriptModule(path: string): UserModule {
  return findModule(basename(path), dirname(path));
}

async function readScript(path: string): Promise<Spec> {
  const value = await defaultExportOf(scriptModule(path), { file: path });
  if (typeof value === "object" && value !== null) return specOf(value, path);
  throw new UserError({
    message: "The file exports no experiment",
    hint: "Write export default defineExperiment({...}).",
    place: { file: path },
  });
}

/** The experiment in a file or an object, with `--set` settings applied. */
export async function specFor(
  experiment: string | object,
  settings: readonly string[] = [],
): Promise<Spec> {
  if (typeof experiment !== "string") return withOverrides(specOf(experiment), [...settings]);
  const read = isScript(experiment) && existsSync(experiment) ? readScript : readSpec;
  return withOverrides(await read(experiment), [...settings]);
}

/** Loads an experiment's plugins and resolves it against them and the built-ins. */
export async function loadExperiment(spec: Spec): Promise<LoadedExperiment> {
  const script = spec.file !== undefined && isScript(spec.file)
    ? scriptModule(spec.file)
    : undefined;
  const modules: UserModule[] = [];
  const problems: Problem[] = [];
  let registry = builtInRegistry();
  let holdsObjects = false;
  for (const { entry, place } of pluginsOf(spec)) {
    try {
      if (typeof entry === "string") {
        const module = findModule(entry, dirname(spec.file ?? "."), place);
        registry = registry.with(await pluginsIn(module, place), entry);
        modules.push(module);
      } else {
        registry = registry.with([entry], script?.specifier ?? "the experiment");
        holdsObjects = true;
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(...error.problems.map((problem) => ({ place, ...problem })));
    }
  }
  if (problems.length > 0) throw new UserError(problems);
  const sources = !holdsObjects ? { modules } : script && { modules, experiment: script };
  return { spec, registry, sources, draft: resolve(spec, registry) };
}
