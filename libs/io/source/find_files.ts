import { fstatSync, readdirSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { nearest, UserError } from "@perspec/diagnostics";
import { isStandardInput, unreadable } from "./input_file.ts";

/** One file of a dataset. */
export interface Part {
  readonly path: string;
  readonly stats: Stats;
  /** The values that folders such as `year=2024` give all its rows; `null` is missing. */
  readonly keys: readonly (readonly [name: string, value: string | null])[];
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as { code?: string }).code ?? "")) return undefined;
    throw unreadable(path, error);
  }
}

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

function noSuchFile(path: string): UserError {
  const near = nearPath(path);
  const hint = /^\w\w+:\/+/.test(path)
    ? "Only local files are read; download it first."
    : near && `Did you mean ${JSON.stringify(near)}?`;
  return new UserError({
    message: `There is no file ${JSON.stringify(path)}`,
    hint,
    option: ["path"],
  });
}

function keyOf(folder: string): Part["keys"][number] {
  const [name, value] = folder.split(/=(.*)/s).map((text) =>
    text.replace(/%([\dA-F]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16)))
  );
  return [name, value === "__HIVE_DEFAULT_PARTITION__" ? null : value];
}

function partsIn(folder: string, keys: Part["keys"]): Part[] {
  // Spark's own bookkeeping, such as `_SUCCESS` and `.crc` files, is hidden by these marks.
  const names = namesIn(folder).filter((name) => !/^(\.|_[^=]*$)/.test(name));
  return names.flatMap((name) => {
    const path = join(folder, name);
    const stats = statsOf(path);
    if (stats?.isFile()) return { path, stats, keys };
    return stats?.isDirectory() && name.includes("=") ? partsIn(path, [...keys, keyOf(name)]) : [];
  });
}

/** The file at a path, or the part files of the folder there, in order of their names. */
export function findFiles(path: string): { parts: Part[]; folder: boolean } {
  const stats = isStandardInput(path) ? fstatSync(0) : statsOf(path);
  if (!stats) throw noSuchFile(path);
  if (!stats.isDirectory()) return { parts: [{ path, stats, keys: [] }], folder: false };
  const parts = partsIn(path, []);
  const stranger = parts.find((part) => !/^(part|data_|\d)/.test(basename(part.path)));
  if (parts.length > 0 && !stranger) return { parts, folder: true };
  const found = stranger ? `holds ${JSON.stringify(basename(stranger.path))}` : "holds no files";
  throw new UserError({
    message: `${JSON.stringify(path)} is a folder, and ${found}`,
    hint: "Name a file, or a folder of nothing but part files such as part-00000.csv.",
    option: ["path"],
  });
}
