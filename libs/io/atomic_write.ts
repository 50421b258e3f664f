import { rmSync } from "node:fs";
import { mkdir, open, readdir, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { describeSystemError, systemErrorCode, UserError } from "@perspec/diagnostics";

type Chunk = string | Uint8Array;

/** A file's content, whole or piece by piece. */
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/** After so many milliseconds without a write, a temporary file is stale whoever made it. */
const STALE_AGE = 24 * 60 * 60 * 1000;

let temporaries = 0;

function unwritable(file: string, cause: string): UserError {
  const message = `Cannot write here: ${cause}`;
  return new UserError({
    code: "unwritable",
    message,
    hint: "Choose another path.",
    location: { file },
  });
}

/** Runs a file operation, and words its failure for the user. */
async function attempt<T>(file: string, operation: Promise<T>): Promise<T> {
  try {
    return await operation;
  } catch (error) {
    throw unwritable(file, describeSystemError(error));
  }
}

function temporaryPath(target: string): string {
  return join(dirname(target), `.${basename(target)}.${process.pid}-${temporaries++}.tmp`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemErrorCode(error) !== "ESRCH";
  }
}

/** Removes a target's temporary files that killed processes left behind. */
async function removeStale(target: string): Promise<void> {
  const folder = dirname(target);
  for (const name of await readdir(folder).catch(() => [])) {
    const [, base, pid] = /^\.(.+)\.(\d+)-\d+\.tmp$/s.exec(name) ?? [];
    if (base !== basename(target) || Number(pid) === process.pid) continue;
    const path = join(folder, name);
    // The id may have gone to another process, or this one may not be allowed to ask.
    const age = Date.now() - ((await stat(path).catch(() => undefined))?.mtimeMs ?? Date.now());
    if (age > STALE_AGE || !isRunning(Number(pid))) await rm(path).catch(() => {});
  }
}

async function fill(file: string, path: string, content: Content, mode?: number): Promise<void> {
  const handle = await attempt(file, open(path, "w", mode));
  try {
    const whole = typeof content === "string" || content instanceof Uint8Array;
    for await (const chunk of whole ? [content] : content) {
      await attempt(file, handle.writeFile(chunk));
    }
    if (path !== file) await attempt(file, handle.sync());
  } finally {
    await handle.close();
  }
}

/**
 * Writes each file under a temporary name beside it, then renames them all. A failure or an abort before that
 * leaves the earlier files whole and no temporary files behind.
 */
export async function writeAtomically(
  files: Iterable<readonly [path: string, content: Content]>,
  signal?: AbortSignal,
): Promise<void> {
  const moves: { file: string; temporary: string; target: string }[] = [];
  // Synchronous, because the process may end as soon as the abort has been announced.
  const discard = (): void => moves.forEach(({ temporary }) => rmSync(temporary, { force: true }));
  signal?.addEventListener("abort", discard);
  try {
    for (const [file, content] of files) {
      const earlier = await stat(file).catch(() => undefined);
      if (earlier && !earlier.isFile()) {
        // A pipe or a device cannot be replaced, only written to; a folder is rejected here.
        await fill(file, file, content);
        continue;
      }
      const target = earlier ? await realpath(file) : file;
      await attempt(file, mkdir(dirname(target), { recursive: true }));
      await removeStale(target);
      const temporary = temporaryPath(target);
      moves.push({ file, temporary, target });
      await fill(file, temporary, content, earlier?.mode);
      signal?.throwIfAborted();
    }
    for (const { file, temporary, target } of moves) await attempt(file, rename(temporary, target));
  } finally {
    signal?.removeEventListener("abort", discard);
    discard();
  }
}
