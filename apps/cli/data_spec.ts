/** Turns a command's arguments into the `data` of an experiment, for all but plain files. */
import { dirname, isAbsolute, join } from "node:path";
import { located, locatorFor, resolveDataAlone } from "@perspec/compiler";
import { quoted, UserError } from "@perspec/diagnostics";
import {
  findChild,
  type Node,
  readTextLeaf,
  type Spec,
  specFrom,
  withOverrides,
} from "@perspec/dsl";
import { type Host, loadExperiment, specFor } from "@perspec/loader";
import { isServerSource, type Registry } from "@perspec/plugin";
import type { DataOptions } from "./options.ts";
import { loadPlugins } from "./plugins.ts";

const EXPERIMENT_FILE = /\.(ya?ml|m?[jt]s)$/i;
const QUERY_FILE = /\.sql$/i;

interface Context {
  readonly host: Host;
  readonly registry: Registry;
  readonly inheritsSql: boolean;
}

/** Whether the arguments name files to read, and no server, query or experiment. */
export function namesOnlyFiles(path: string, options: DataOptions, registry: Registry): boolean {
  const { table, sql, set = [] } = options;
  if (table || sql !== undefined || isServerSource({ path })) return false;
  const hasReader = set.some((setting) => setting.startsWith("format=")) ||
    registry.all("reader").some(({ extensions }) => extensions?.some((end) => path.endsWith(end)));
  return hasReader || !(EXPERIMENT_FILE.test(path) || QUERY_FILE.test(path));
}

function leaf(value: string, flag?: string): Node {
  return { kind: "leaf", value, locate: () => flag === undefined ? undefined : { file: flag } };
}

function withEntries(node: Node | undefined, ...entries: [string, Node][]): Node {
  const own = node?.kind === "mapping" ? node.entries : node ? [["path", node] as const] : [];
  return { ...node, kind: "mapping", entries: new Map([...own, ...entries]) };
}

/** Adds the table of `--table NAME=PATH`, or replaces the one of that name. */
function withTable(tables: Node | undefined, flag: string): Node {
  const [, name, path] = flag.match(/^([^=:?]+)=(.+)$/s) ?? [];
  if (name === undefined) {
    throw new UserError({
      code: "invalid-option",
      message: "--table needs a name and a path",
      hint: "Write it like --table orders=orders.csv.",
    });
  }
  return withEntries(tables, [name, withEntries(leaf(path, `--table ${name}`))]);
}

async function baseSpec(path: string | undefined, host: Host): Promise<[Node?, Spec?]> {
  if (path === undefined) return [];
  if (isServerSource({ path })) return [withEntries(undefined, ["url", leaf(path)])];
  if (QUERY_FILE.test(path)) return [withEntries(undefined, ["sql", await readTextLeaf(path)])];
  if (EXPERIMENT_FILE.test(path)) {
    const spec = await specFor(path, host);
    return [findChild(spec.root, "data") ?? spec.root, spec];
  }
  throw new UserError({
    code: "invalid-option",
    message: `The file ${quoted(path)} cannot be read together with --table or --sql`,
    hint: "Give each file as --table NAME=PATH. For one table of a database, use --set table=NAME.",
  });
}

/** The source that the arguments describe, with the plugins that an experiment among them lists. */
export async function resolveNamedData(
  path: string | undefined,
  options: DataOptions,
  { host, registry: given, inheritsSql }: Context,
) {
  const { table = [], sql, set = [] } = options;
  if (path === undefined && table.length + set.length === 0) {
    throw new UserError({
      code: "no-data",
      message: "No data is named",
      hint: "Give a file as DATA, or the tables of a query as --table NAME=PATH.",
    });
  }
  const [base, experiment] = await baseSpec(path, host);
  const tables = table.reduce(withTable, findChild(base, "tables"));
  const flags = Object.entries({ tables, sql: sql === undefined ? sql : leaf(sql, "--sql") })
    .filter((entry): entry is [string, Node] => entry[1] !== undefined);
  const data = withOverrides(specFrom(withEntries(base, ...flags), experiment ?? {}), set);
  const spec = specFrom(withEntries(undefined, ["data", data.root]), data);
  // A saved model may need built-ins that the experiment does not name.
  const builtIns: Host["builtIns"] = (wanted) =>
    inheritsSql ? Promise.resolve(given) : loadPlugins(options, host, wanted);
  const loaded = experiment && await loadExperiment(experiment, { ...host, builtIns });
  const registry = loaded?.registry ?? given;
  const locate = locatorFor(spec);
  return {
    source: resolveDataAlone(spec, registry, inheritsSql),
    registry,
    listedPlugins: loaded?.sources?.modules.map(({ specifier }) =>
      specifier.startsWith("npm:") || isAbsolute(specifier)
        ? specifier
        : join(dirname(path!), specifier)
    ),
    located: (error: unknown): unknown => located(error, locate, undefined, { at: ["data"] }),
  };
}
