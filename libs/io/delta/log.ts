/** Replays the transaction log of a Delta table, as its protocol's "Action Reconciliation" says. */
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { messageOf, UserError } from "@perspec/diagnostics";
import { listFolder } from "../source/file_list.ts";

const texts = z.record(z.string(), z.string().nullish());

const fileAction = z.object({
  path: z.string(),
  partitionValues: texts.nullish(),
  deletionVector: z.object({ pathOrInlineDv: z.string().nullish() }).nullish(),
});

const action = z.object({
  add: fileAction.nullish(),
  remove: fileAction.nullish(),
  metaData: z.object({ schemaString: z.string(), configuration: texts.nullish() }).nullish(),
  protocol: z.object({
    minReaderVersion: z.number(),
    readerFeatures: z.array(z.string()).nullish(),
  }).nullish(),
});

type Action = z.output<typeof action>;

/** The table as its latest commit left it. */
export interface Snapshot extends Pick<Action, "metaData" | "protocol"> {
  readonly version: number;
  readonly files: readonly z.output<typeof fileAction>[];
}

const COMMIT = /^\d{20}\.json$/;
const CHECKPOINT = /^\d{20}\.checkpoint(?:\.\d{10}\.(\d{10}))?\.parquet$/;

export function damagedLog(file: string, cause: string): UserError {
  return new UserError({
    code: "damaged-delta-log",
    message: `The Delta table's log is damaged or incomplete: ${cause}`,
    hint: "Copy the whole table again.",
    location: { file },
  });
}

async function checkpointRows(bytes: Uint8Array): Promise<unknown[]> {
  const [{ parquetReadObjects }, { CODECS }] = await Promise.all([
    import("hyparquet"),
    import("../parquet/codecs.ts"),
  ]);
  const columns = Object.keys(action.shape);
  return parquetReadObjects({ file: new Uint8Array(bytes).buffer, columns, compressors: CODECS });
}

async function readActions(path: string): Promise<Action[]> {
  try {
    const bytes = await readFile(path);
    const rows = path.endsWith(".parquet")
      ? await checkpointRows(bytes)
      : bytes.toString().split("\n").filter((line) => line.trim()).map((line) => JSON.parse(line));
    return z.array(action).parse(rows);
  } catch (error) {
    throw damagedLog(
      path,
      error instanceof z.ZodError ? error.issues[0].message : messageOf(error),
    );
  }
}

/** The files of the latest checkpoint that has all its parts. */
function latestCheckpoint(names: readonly string[]): string[] {
  const countOf = (name: string): number => Number(CHECKPOINT.exec(name)![1] ?? 1);
  const all = names.filter((name) => CHECKPOINT.test(name));
  const partsOf = (name: string): string[] =>
    all.filter((other) => parseInt(other) === parseInt(name) && countOf(other) === countOf(name));
  const whole = all.findLast((name) => partsOf(name).length >= countOf(name));
  return whole ? partsOf(whole) : [];
}

export async function readSnapshot(folder: string): Promise<Snapshot> {
  const names = listFolder(folder);
  const checkpoint = latestCheckpoint(names);
  const base = checkpoint.length > 0 ? parseInt(checkpoint[0]) : -1;
  const commits = names.filter((name) => COMMIT.test(name) && parseInt(name) > base);
  const gap = commits.findIndex((name, i) => parseInt(name) !== base + 1 + i);
  const version = base + commits.length;
  if (gap >= 0 && names.some((name) => /\.checkpoint\.[\da-f-]{36}\./.test(name))) {
    return {
      version,
      files: [],
      protocol: { minReaderVersion: 3, readerFeatures: ["v2Checkpoint"] },
    };
  }
  if (gap >= 0) throw damagedLog(folder, `version ${base + 1 + gap} is missing`);

  const files = new Map<string, Snapshot["files"][number]>();
  const keyOf = ({ path, deletionVector }: Snapshot["files"][number]): string =>
    JSON.stringify([path, deletionVector?.pathOrInlineDv]);
  let { metaData, protocol }: Action = {};
  for (const name of [...checkpoint, ...commits]) {
    const actions = await readActions(join(folder, name));
    // Within a checkpoint, a removal only records what is gone already.
    for (const { remove } of COMMIT.test(name) ? actions : []) {
      if (remove) files.delete(keyOf(remove));
    }
    for (const one of actions) {
      if (one.add) files.set(keyOf(one.add), one.add);
      metaData = one.metaData ?? metaData;
      protocol = one.protocol ?? protocol;
    }
  }
  return { version, files: [...files.values()], metaData, protocol };
}
