import { chmod, mkdir, stat, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname } from "node:path";
// @ts-types="@types/write-file-atomic"
import type WriteFileAtomic from "write-file-atomic";
import { describeSystemError, systemErrorCode, UserError } from "@perspec/diagnostics";

type Chunk = string | Uint8Array;

/** A file's content, whole or piece by piece. */
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

const OWNER_WRITE = 0o200;

/**
 * Writes each file under a temporary name beside it, and renames them once all are written. A
 * failure or an abort before that leaves the earlier files whole and no temporary files behind.
 */
export async function writeAtomically(
  files: readonly (readonly [path: string, content: Content])[],
  signal?: AbortSignal,
): Promise<void> {
  if (files.length === 0) return signal?.throwIfAborted();
  const [[file, content], ...others] = files;

  async function writeAllFrom(path: string): Promise<void> {
    await writeFile(path, content, { signal });
    await writeAtomically(others, signal);
  }

  try {
    const earlier = await stat(file).catch(() => undefined);
    // A pipe or a device cannot be replaced, only written to. A folder is rejected here.
    if (earlier && !earlier.isFile()) return await writeAllFrom(file);
    await mkdir(dirname(file), { recursive: true });
    // The package uses `__filename`, which a bundle lacks, so it is required and not bundled.
    const writeFileAtomic: typeof WriteFileAtomic = createRequire(import.meta.url)(
      "write-file-atomic",
    );
    // It takes only whole contents, but waits for this hook, in which the content can be streamed.
    await writeFileAtomic(file, "", {
      async tmpfileCreated(temporary) {
        // The temporary file starts and ends with the earlier file's mode, which may be read-only.
        if (earlier && !(earlier.mode & OWNER_WRITE)) await chmod(temporary, OWNER_WRITE);
        await writeAllFrom(temporary);
      },
    });
  } catch (error) {
    if (systemErrorCode(error) === undefined) throw error;
    throw new UserError({
      code: "unwritable",
      message: `Cannot write here: ${describeSystemError(error)}`,
      hint: "Choose another path.",
      location: { file },
    });
  }
}
