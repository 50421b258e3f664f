import { UserError } from "@perspec/diagnostics";
import type { Dataset, DataSource, ReadContext, Reader } from "@perspec/plugin";
import { audit } from "./columns/audit.ts";
import { findFiles } from "./source/find_files.ts";
import { following, readFolder, withKeys } from "./source/folder.ts";
import { OpenPart, renumbered } from "./source/open_part.ts";
import { type SparkFile, sparkPartitions } from "./source/spark_partitions.ts";

function noRows(file: string, dataset?: Dataset): UserError {
  const hint = dataset?.detected.header
    ? "If its only line is data and not a header, set header: false."
    : undefined;
  return new UserError({ message: "The data has no rows", hint, location: { file } });
}

function finish(
  path: string,
  dataset: Dataset | undefined,
  files: (SparkFile | undefined)[],
  context: ReadContext,
): Dataset {
  if (!dataset?.table.rows) throw noRows(path, dataset);
  if (files.includes(undefined)) return audit(dataset, context);
  return {
    ...audit(dataset, context),
    sparkPartitions: (cores) => sparkPartitions(files as SparkFile[], cores),
  };
}

/**
 * Reads a file, a gzip or a folder of part files. A `UserError`'s problems have an `option` where
 * the source is at fault, and a `place` where the data is.
 */
export async function readData(
  source: DataSource,
  readers: readonly Reader[],
  context: ReadContext = {},
): Promise<Dataset> {
  const { parts, folder } = findFiles(source.path);
  if (folder) {
    const { dataset, files } = await readFolder(parts, source, readers, context);
    return finish(source.path, dataset, files, context);
  }
  const { dataset, spark } = await (await OpenPart.open(parts[0], source, readers)).read(context);
  return finish(source.path, dataset, [spark], context);
}

/**
 * Reads what `readData` does, a batch at a time and in constant memory. `rowIds` count on across
 * batches. Only the columns in `like` are sure to have the same type in every batch.
 */
export async function* streamData(
  source: DataSource,
  readers: readonly Reader[],
  context: ReadContext = {},
): AsyncIterable<Dataset> {
  const { parts, folder } = findFiles(source.path);
  let rows = 0, given = source;
  let rowless: Dataset | undefined;
  for (const [position, part] of parts.entries()) {
    const opened = await OpenPart.open(part, given, readers);
    if (folder && await opened.isBlank()) continue;
    for await (const batch of opened.stream(context)) {
      const dataset = withKeys(renumbered(batch, rows), parts, position, context);
      if (rows === 0 && batch.table.rows > 0) given = following(source, batch);
      rows += batch.table.rows;
      if (batch.table.rows > 0) yield dataset;
      else rowless = dataset;
    }
  }
  if (rows > 0) return;
  // A header alone is no mistake in rows to score: it gives no predictions.
  if (!rowless) throw noRows(source.path);
  yield rowless;
}
