import { fstatSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { listed, nearest, type Note, quoted, UserError } from "@perspec/diagnostics";
import type { DataSource } from "@perspec/plugin";
import { percentDecoded } from "../text/bytes.ts";
import { type FileList, namesIn, type Part, statsOf } from "./file_list.ts";
import { isStandardInput } from "./input_file.ts";

/** Spark's own bookkeeping, such as `_SUCCESS` and `.crc` files, is hidden by these marks. */
const HIDDEN = /^(\.|_[^=]*$)/;
const GLOB = /[*?[{]/;

/** A path that exists and is near this one, with any of its steps misspelt. */
function nearPath(path: string): string | undefined {
  if (statsOf(path)) return path;
  const folder = dirname(path) === path ? undefined : nearPath(dirname(path));
  if (folder === undefined || !statsOf(folder)?.isDirectory()) return undefined;
  const [name, names] = [basename(path), namesIn(folder)];
  const stem = (file: string): string => file.split(".")[0];
  const near = nearest(name, names) ?? names.find((other) => stem(other) === stem(name));
  return near && join(folder, near);
}

function pathError(code: string, message: string, hint?: string): UserError {
  return new UserError({ code, message, hint, option: ["path"] });
}

function noSuchFile(path: string): UserError {
  const near = nearPath(path);
  const hint = /^\w\w+:\/+/.test(path)
    ? "Only local files are read; download it first."
    : near && `Did you mean ${JSON.stringify(near)}?`;
  const what = GLOB.test(path) ? "No file matches" : "There is no file";
  return pathError("file-not-found", `${what} ${JSON.stringify(path)}`, hint);
}

/** The column and value that a folder such as `year=2024` stands for. */
export function partitionKey(folder: string): Part["keys"][number] {
  const [name, value] = folder.split(/=(.*)/s).map(percentDecoded);
  return [name, value === "__HIVE_DEFAULT_PARTITION__" ? null : value];
}

function partsIn(folder: string, keys: Part["keys"], otherFolders: string[]): Part[] {
  return namesIn(folder).filter((name) => !HIDDEN.test(name)).flatMap((name) => {
    const path = join(folder, name);
    const stats = statsOf(path);
    if (!stats?.isDirectory()) return stats?.isFile() ? { path, stats, keys } : [];
    if (name.includes("=")) return partsIn(path, [...keys, partitionKey(name)], otherFolders);
    otherFolders.push(path);
    return [];
  });
}

async function inFolder(path: string): Promise<FileList> {
  if (statsOf(join(path, "_delta_log"))?.isDirectory()) {
    return (await import("../delta/delta_table.ts")).deltaFiles(path);
  }
  const folders: string[] = [];
  const parts = partsIn(path, [], folders);
  const deeper = `To read the files of its subfolders, give the path ${join(path, "*", "*")}.`;
  if (parts.length === 0) {
    const message = `${JSON.stringify(path)} is a folder, and holds no files`;
    throw pathError("empty-folder", message, folders.length > 0 ? deeper : "Name a file.");
  }
  const message = `Did not read the folders ${listed(folders.map(quoted), 3)}. ${deeper}`;
  const notes: Note[] = folders.length > 0
    ? [{ severity: "note", code: "folders-skipped", data: { folders }, message }]
    : [];
  return { parts, notes };
}

async function matching(pattern: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const found = await glob(sep === "\\" ? pattern.replaceAll(sep, "/") : pattern, {
    absolute: isAbsolute(pattern),
    onlyFiles: pattern.includes("**"),
    expandDirectories: false,
  });
  return found.filter((path) => !HIDDEN.test(basename(path))).sort();
}

/** The name of a file that exists is no glob. */
async function atPath(path: string): Promise<FileList[]> {
  const stats = isStandardInput(path) ? fstatSync(0) : statsOf(path);
  if (stats?.isDirectory()) return [await inFolder(path)];
  if (stats) return [{ parts: [{ path, stats, keys: [] }], notes: [] }];
  const found = GLOB.test(path) ? (await matching(path)).filter(statsOf) : [];
  if (found.length === 0) throw noSuchFile(path);
  return (await Promise.all(found.map(atPath))).flat();
}

/** The files that a source's paths, folders and globs stand for, each once, in that order. */
export async function findFiles({ path, paths = [path] }: DataSource): Promise<FileList> {
  const lists = (await Promise.all(paths.map(atPath))).flat();
  if (lists.length === 1) return lists[0];
  const byPath = new Map(lists.flatMap(({ parts }) => parts).map((p) => [resolve(p.path), p]));
  return { parts: [...byPath.values()], notes: lists.flatMap(({ notes }) => notes) };
}
