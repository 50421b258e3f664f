import { pathToFileURL } from "node:url";
import { type Note, UserError } from "@perspec/diagnostics";
import { findFiles, partitionKey } from "@perspec/io";
import type { DataSource } from "@perspec/plugin";
import type { Schema } from "@perspec/table";
import type { DriverProcess } from "../driver_process.ts";
import { notOnSpark } from "../unsupported.ts";

const URL_SCHEME = /^[a-z][a-z\d+.-]+:\//i;

export interface DataFile {
  /** As messages show it. */
  readonly path: string;
  /** As Hadoop takes it. */
  readonly url: string;
  readonly keys: readonly ReturnType<typeof partitionKey>[];
}

export interface DataFiles {
  readonly parts: readonly DataFile[];
  /** The columns of a Delta table. */
  readonly declared?: Schema;
  readonly notes: readonly Note[];
}

/** A path without a scheme is a local one, as for the local engine, whatever Hadoop's default. */
async function localFiles(source: DataSource): Promise<DataFiles> {
  const { parts, ...rest } = await findFiles(source);
  if (parts.some(({ path, stats }) => path === "-" || !stats.isFile())) {
    throw new UserError({ ...notOnSpark("data from a pipe"), option: ["path"] });
  }
  const urlOf = (path: string): string =>
    `file:${decodeURIComponent(pathToFileURL(path).pathname)}`;
  const filled = parts.filter(({ stats }) => stats.size > 0);
  return { ...rest, parts: filled.map(({ path, keys }) => ({ path, keys, url: urlOf(path) })) };
}

async function filesAt(driver: DriverProcess, path: string): Promise<readonly DataFile[]> {
  if (!URL_SCHEME.test(path)) return (await localFiles({ path })).parts;
  const found = await driver.ask<{ path: string; folders: string[] }[]>("list_files", { path });
  if (found.length > 0) {
    return found.map(({ path, folders }) => ({ path, url: path, keys: folders.map(partitionKey) }));
  }
  throw new UserError({
    code: "file-not-found",
    message: `Spark finds no data at ${path}`,
    hint: "Check the path. Empty files, and names that start with _ or a dot, are passed over.",
    option: ["path"],
  });
}

/** The files that a source stands for, each once. Empty files are left out. */
export async function dataFiles(driver: DriverProcess, source: DataSource): Promise<DataFiles> {
  const { path, paths = [path] } = source;
  if (!paths.some((one) => URL_SCHEME.test(one))) return await localFiles(source);
  const byUrl = new Map<string, DataFile>();
  for (const one of paths) for (const file of await filesAt(driver, one)) byUrl.set(file.url, file);
  return { parts: [...byUrl.values()], notes: [] };
}
