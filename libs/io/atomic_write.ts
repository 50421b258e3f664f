import { rmSync } from "node:fs";
import { mkdir, open, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { messageOf, UserError } from "@perspec/diagnostics";

type Chunk = string | Uint8Array;

/** A file's content, whole or piece by piece. */
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EEXIST: "a file stands where a folder is needed",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a file stands where a folder is needed",
  EROFS: "the disk is read-only",
};

let drafts = 0;

/** Runs a file operation, and words its failure for the user. */
async function attempt<T>(file: string, operation: Promise<T>): Promise<T> {
  try {
    return await operation;
  } catch (error) {
    const cause = CAUSES[(error as { code?: string }).code ?? ""] ?? messageOf(error);
    throw new UserError({
      message: `Cannot write here: ${cause}`,
      hint: "Choose another path.",
      location: { file },
    });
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
 * Writes each file beside its place, then moves them all in. A failure or an abort before that
 * leaves the earlier files whole and no drafts behind.
 */
export async function writeAtomically(
  files: Iterable<readonly [path: string, content: Content]>,
  signal?: AbortSignal,
): Promise<void> {
  const moves: { file: string; draft: string; target: string }[] = [];
  // Synchronous, because the process may end as soon as the abort has been announced.
  const discard = (): void => moves.forEach(({ draft }) => rmSync(draft, { force: true }));
  signal?.addEventListener("abort", discard);
  try {
    for (const [file, content] of files) {
      const earlier = await stat(file).catch(() => undefined);
      if (earlier && !earlier.isFile()) {
        // A pipe or a device cannot be replaced, only written to; a folder is refused here.
        await fill(file, file, content);
        continue;
      }
      const target = earlier ? await realpath(file) : file;
      await attempt(file, mkdir(dirname(target), { recursive: true }));
      const draft = join(dirname(target), `.${basename(target)}.${process.pid}-${drafts++}.tmp`);
      moves.push({ file, draft, target });
      await fill(file, draft, content, earlier?.mode);
      signal?.throwIfAborted();
    }
    for (const { file, draft, target } of moves) await attempt(file, rename(draft, target));
  } finally {
    signal?.removeEventListener("abort", discard);
    discard();
  }
}
