import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { counted, defineNote, messageOf, type Note, UserError } from "@perspec/diagnostics";
import type { LoadedExperiment } from "@perspec/loader";
import type { Job, JobInput, JobOutput } from "../jobs/job.ts";
import { computeFingerprint } from "./fingerprint.ts";

/** The outputs of finished jobs, on disk. */
export interface Checkpoints {
  /** False for a job whose file is damaged, or could not be written. */
  has(job: Job): boolean;
  read(job: Job): JobOutput;
  write(job: Job, output: JobOutput): void;
}

const DIGEST_BYTES = 32;

const resumed = defineNote(
  "resumed",
  ({ fits }: { fits: number }) =>
    `Resuming: ${counted(fits, "fit is", "fits are")} kept from an earlier attempt.`,
);

const notKept = defineNote(
  "checkpoint-failed",
  ({ cause }: { cause: string }) =>
    `Finished runs cannot be kept, so an interrupted run would start over: ${cause}`,
);

function checksum(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}

/** A file that a crash cut short fails its checksum, and its job is done again. */
function readContent(path: string): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const content = file.subarray(DIGEST_BYTES);
    return checksum(content).equals(file.subarray(0, DIGEST_BYTES)) ? content : undefined;
  } catch {
    return undefined;
  }
}

/** The checkpoints of this experiment in a folder. Those of any other are deleted. */
export function openCheckpoints(
  folder: string,
  experiment: LoadedExperiment,
  data: JobInput,
  onNote?: (note: Note) => void,
): Checkpoints {
  const prefix = `${computeFingerprint(experiment, data)}-`;
  const kept = new Set<string>();
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    if (name.startsWith(prefix) && readContent(join(folder, name))) kept.add(name);
    else rmSync(join(folder, name), { force: true, recursive: true });
  }
  if (kept.size > 0) onNote?.(resumed({ fits: kept.size }));

  const nameOf = ({ pipeline, run }: Job): string => `${prefix}${pipeline}-${run}`;
  let hasFailed = false;
  return {
    has: (job) => kept.has(nameOf(job)),
    read(job) {
      const content = readContent(join(folder, nameOf(job)));
      if (content) return deserialize(content);
      throw new UserError({
        code: "checkpoint-lost",
        message: "A finished run that was kept here has been removed or changed",
        hint: "Run the command again, and let no other command write to the same folder.",
        location: { file: folder },
      });
    },
    write(job, output) {
      if (hasFailed) return;
      try {
        const content = serialize(output);
        mkdirSync(folder, { recursive: true });
        writeFileSync(join(folder, nameOf(job)), Buffer.concat([checksum(content), content]));
        kept.add(nameOf(job));
      } catch (error) {
        // The run itself can go on.
        hasFailed = true;
        onNote?.(notKept({ cause: messageOf(error) }));
      }
    },
  };
}
