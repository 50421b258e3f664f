import { type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { type Content, writeAtomically } from "@perspec/io";
import { interruptible } from "./interrupt.ts";
import { stderr } from "./terminal/streams.ts";
import { UserError } from "perspec";

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The same for two paths to one file. */
function identity(path: string): string | undefined {
  const stats = statOf(path);
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}

function obstacleTo(path: string): string | undefined {
  if (path === "/dev/stdout") return "it is not a file, and standard output needs no path";
  if (statOf(path)?.isDirectory()) return "it is a folder";
  let folder = dirname(path);
  while (!statOf(folder) && folder !== dirname(folder)) folder = dirname(folder);
  return statOf(folder)?.isDirectory() ? undefined : `${folder} is a file, not a folder`;
}

/** Refuses, before the work starts, an output that cannot be a file or is one of the inputs. */
export function assertWritable(
  outputs: readonly string[],
  inputs: readonly (string | undefined)[],
): void {
  const read = new Set(inputs.flatMap((path) => path === undefined ? [] : identity(path) ?? []));
  for (const file of outputs) {
    const cause = read.has(identity(file)!) ? "this command reads that file" : obstacleTo(file);
    if (!cause) continue;
    throw new UserError({
      message: `Cannot write here: ${cause}`,
      hint: "Choose another path.",
      location: { file },
    });
  }
}

const KNOWN_ENDING = /\.(csv|tsv|ya?ml|jsonl?|m?[jt]s|parquet|xlsx?|gz|zip)$/i;

/** Refuses a name whose ending promises another format than the file will have. */
export function assertEnding(file: string, format: string, endings: readonly string[]): void {
  const ending = file.match(KNOWN_ENDING)?.[0];
  if (!ending || endings.includes(ending.toLowerCase())) return;
  throw new UserError({
    message: `This command writes ${format}, not ${ending}`,
    hint: `End the name in ${endings[0]}.`,
    location: { file },
  });
}

/** Writes files whole or not at all, even on Ctrl-C, and says so. */
export async function save(files: readonly (readonly [string, Content])[]): Promise<void> {
  await interruptible((signal) => writeAtomically(files, signal));
  stderr.print(`Wrote ${files.map(([path]) => path).join(", ")}`);
}
