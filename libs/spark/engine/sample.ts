import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Problem, UserError } from "@perspec/diagnostics";
import { readData, readers } from "@perspec/io";
import type { Dataset, DataSource } from "@perspec/plugin";
import type { Schema } from "@perspec/table";

/** How much of the data this process ever sees. */
export const SAMPLE_BYTES = 2 ** 21;

export type Sampled = Pick<Dataset, "format" | "detected" | "schema" | "notes" | "warnings">;

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** The bytes up to the last line break, which in UTF-16 may end in a zero. */
function wholeLines(bytes: Uint8Array): Uint8Array {
  const lastFeed = bytes.lastIndexOf(LINE_FEED);
  const end = (lastFeed >= 0 ? lastFeed : bytes.lastIndexOf(CARRIAGE_RETURN)) + 1;
  return end === 0 ? bytes : bytes.subarray(0, end % 2 === 1 && bytes[end] === 0 ? end + 1 : end);
}

function linesBefore(bytes: Uint8Array, line: number): Uint8Array {
  let end = 0;
  for (let i = 1; i < line; i++) end = bytes.indexOf(LINE_FEED, end) + 1;
  return bytes.subarray(0, end);
}

/** Reads the first bytes of a file as the local engine would. Messages name the file itself. */
export async function readSample(
  head: Uint8Array,
  source: DataSource,
  like?: Schema,
): Promise<Sampled> {
  const folder = await mkdtemp(join(tmpdir(), "perspec-sample-"));
  const ending = source.path.replace(/\.(gz|bz2)$/i, "").match(/\.\w+$/)?.[0] ?? "";
  const path = join(folder, `sample${ending}`);
  const renamed = <T extends Pick<Problem, "message" | "location">>(said: T): T => ({
    ...said,
    message: said.message.replaceAll(path, () => source.path),
    ...said.location && { location: { ...said.location, file: source.path } },
  });

  async function read(bytes: Uint8Array, isCut: boolean): Promise<Dataset> {
    await writeFile(path, bytes);
    try {
      return await readData({ ...source, path }, readers, { like });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // The cut may have gone through a quoted cell of several lines.
      const [{ message, location }] = error.problems;
      if (isCut && location?.line && message.includes("never closed")) {
        return read(linesBefore(bytes, location.line), true);
      }
      throw new UserError(error.problems.map(renamed));
    }
  }

  try {
    const isCut = head.length >= SAMPLE_BYTES;
    const dataset = await read(isCut ? wholeLines(head) : head, isCut);
    return { ...dataset, warnings: dataset.warnings.map(renamed) };
  } finally {
    await rm(folder, { recursive: true });
  }
}
