import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { counted, type Note, quoted, UserError } from "@perspec/diagnostics";
import type { Field } from "@perspec/table";
import { type DataFile, type FileList, statIfExists } from "../source/file_list.ts";
import { decodePercentEscapes } from "../text/bytes.ts";
import { damagedLog, readSnapshot, type Snapshot } from "./log.ts";

const MAX_READER_VERSION = 3;

/** The first two are accepted only while the table makes no use of them. */
const KNOWN_FEATURES = [
  ...["columnMapping", "deletionVectors"],
  ...["timestampNtz", "typeWidening", "typeWidening-preview", "vacuumProtocolCheck"],
];

const schemaShape = z.object({
  fields: z.array(z.object({ name: z.string(), type: z.unknown() })),
});

function unsupportedFeature({ protocol, metaData, files }: Snapshot): string | undefined {
  const { minReaderVersion: version = 1, readerFeatures } = protocol ?? {};
  if (version > MAX_READER_VERSION) return `reader version ${version}`;
  if ((metaData?.configuration?.["delta.columnMapping.mode"] ?? "none") !== "none") {
    return "columnMapping";
  }
  if (files.some(({ deletionVector }) => deletionVector?.pathOrInlineDv)) return "deletionVectors";
  return readerFeatures?.find((feature) => !KNOWN_FEATURES.includes(feature));
}

function parseFields(schemaString: string | undefined, log: string): Field[] {
  try {
    return schemaShape.parse(JSON.parse(schemaString!)).fields.map(({ name, type }) => {
      const isNumber = /^(byte|short|integer|long|float|double|decimal)/.test(String(type));
      return { name, type: isNumber ? "number" : type === "boolean" ? "boolean" : "text" };
    });
  } catch {
    throw damagedLog(log, "it has no schema");
  }
}

function resolveFile(
  folder: string,
  { path: uri, partitionValues }: Snapshot["files"][number],
): DataFile {
  const path = uri.startsWith("file:")
    ? fileURLToPath(uri)
    : join(folder, decodePercentEscapes(uri));
  const stats = statIfExists(path);
  if (!stats) throw damagedLog(folder, `it lists ${quoted(uri)}, which is not there`);
  const keys = Object.entries(partitionValues ?? {}).map(([name, value]) =>
    [name, value || null] as const
  );
  return { path, stats, keys };
}

/** The files that hold the current rows of a Delta table. */
export async function deltaFiles(folder: string): Promise<FileList> {
  const log = join(folder, "_delta_log");
  const snapshot = await readSnapshot(log);
  const feature = unsupportedFeature(snapshot);
  if (feature) {
    throw new UserError({
      code: "unsupported-delta-feature",
      data: { feature },
      message: `The Delta table uses ${feature}, which is not supported`,
      hint: "Read it with Spark or deltalake, and save its rows as Parquet.",
      location: { file: folder },
    });
  }
  const { version, files, metaData } = snapshot;
  const message = `Read version ${version} of the Delta table, in ${
    counted(files.length, "file")
  }.`;
  const note: Note = { severity: "note", code: "files-read", data: { version }, message };
  const declared = parseFields(metaData?.schemaString, log);
  return { parts: files.map((file) => resolveFile(folder, file)), declared, notes: [note] };
}
