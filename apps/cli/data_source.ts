import { HOST } from "@perspec/api/host";
import { JOIN_OPTIONS, joinKeys } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import { readData } from "@perspec/io";
import { readerSettings } from "@perspec/loader";
import type { Dataset, DataSource, JoinSource, ReadContext, Registry } from "@perspec/plugin";
import { z } from "zod";
import { namesOnlyFiles, resolveNamedData } from "./data_spec.ts";
import type { DataOptions } from "./options.ts";
import { DataPermissions } from "./permissions.ts";
import { loadPlugins } from "./plugins.ts";

/** The data that a command line names, and the plugins to read it with. */
export interface NamedData {
  readonly source: DataSource;
  readonly registry: Registry;
  /** The modules that an experiment lists, if the data is that of one. */
  readonly listedPlugins?: readonly string[];
  /** The same error, with the locations of the options that it points at. */
  located(error: unknown): unknown;
}

const JOINS = z.array(
  JOIN_OPTIONS.extend({ path: z.string(), rightOn: z.never().optional() }).loose(),
);

/** Files, with their reader's options. `how` is the default of joins. */
function fileSource(
  path: string,
  { set = [] }: DataOptions,
  how: JoinSource["how"],
): DataSource {
  const { join, ...options } = readerSettings(set);
  if (join === undefined) return { ...options, path };
  const { data: joins } = JOINS.safeParse([join].flat());
  if (joins) {
    return { ...options, path, join: joins.map((one) => ({ how, ...one, ...joinKeys(one.on) })) };
  }
  throw new UserError({
    code: "invalid-option",
    message: "The option join needs a path and its key columns",
    hint: 'Write it like --set "join={ path: airports.csv, on: origin }".',
  });
}

/** Rows to score keep those that a join does not match, and take the saved model's query. */
export async function openNamedData(
  path: string | undefined,
  options: DataOptions,
  forScoring = false,
): Promise<NamedData> {
  const permissions = new DataPermissions();
  const host = { ...HOST, beforeUserCode: permissions.beforeUserCode };
  const registry = await loadPlugins(options, host, forScoring ? undefined : { reader: "all" });
  const data: NamedData = path !== undefined && namesOnlyFiles(path, options, registry)
    ? {
      source: fileSource(path, options, forScoring ? "left" : "inner"),
      registry,
      located: (error) => error,
    }
    : await resolveNamedData(path, options, { host, registry, inheritsSql: forScoring });
  permissions.allow([data.source]);
  return data;
}

export async function readNamedData(data: NamedData, context?: ReadContext): Promise<Dataset> {
  try {
    return await readData(data.source, data.registry.all("reader"), context);
  } catch (error) {
    throw data.located(error);
  }
}
