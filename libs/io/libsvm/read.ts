import type { Location } from "@perspec/diagnostics";
import type { InputFile, ReadContext, ReadResult } from "@perspec/plugin";
import { typedFields } from "../columns/column_rule.ts";
import { ReaderNotices } from "../reader_notices.ts";
import type { FileResult } from "../source/spark_partitions.ts";
import { decode, encode, lineEnd } from "../text/bytes.ts";
import { locationIn } from "../text/location.ts";
import type { RowIndex } from "../text/row_index.ts";
import { TextFile } from "../text/text_file.ts";
import { readWindows } from "../text/windows.ts";
import { type Indexing, LibsvmRows } from "./rows.ts";

interface Options {
  readonly numFeatures?: number;
  readonly zeroBased?: boolean;
}

function resolveIndexing(given: Options, { like, reading }: ReadContext): Indexing {
  const trained = typedFields(like).get("features")?.width;
  const width = trained ?? given.numFeatures;
  const zeroBased = given.zeroBased ?? reading?.options?.zeroBased;
  return { first: zeroBased ? 0 : 1, width, trained: trained !== undefined };
}

/** A row's label; for its features, the first value that is not finite, or else the first pair. */
function locateCell(file: string, index: RowIndex, row: number, name?: string): Location {
  const { line, bytes } = index.find(row);
  if (line === undefined || !bytes || name === undefined) return { file, line };
  const text = decode(bytes, 0, lineEnd(bytes, 0)).split("#")[0];
  const pair = text.match(/\d+:[+-]?(nan|inf|\?)\S*/i) ?? text.match(/\b\d+:\S*/);
  const token = (name === "label" ? undefined : pair) ?? text.match(/\S+/);
  const start = encode(text.slice(0, token?.index ?? 0)).length;
  return locationIn(file, bytes, { from: 0, line }, start, start + (token?.[0].length ?? 1));
}

function buildResult(
  file: string,
  rows: LibsvmRows,
  { first }: Indexing,
  notices: ReaderNotices,
  firstRow = 0,
): ReadResult {
  if (rows.hasQueryIds) notices.note("query-ids", "Skipped the query ids (qid).");
  const table = rows.table(firstRow);
  const { index } = rows;
  return {
    table,
    detected: { numFeatures: table.column("features", "vector").width, zeroBased: first === 0 },
    reading: { format: "libsvm", options: { zeroBased: first === 0 } },
    notes: notices.notes,
    locate: (row, name) => locateCell(file, index, row - firstRow, name),
  };
}

export async function read(
  file: InputFile,
  given: Options,
  context: ReadContext,
): Promise<FileResult> {
  const notices = new ReaderNotices();
  const text = await TextFile.open(file, notices);
  const indexing = resolveIndexing(given, context);
  const rows = new LibsvmRows(text, indexing, { rows: 0, shared: true });
  for await (const window of readWindows(text, { line: () => rows.line })) rows.add(window);
  return {
    ...buildResult(file.path, rows, indexing, notices),
    rowsBeforeCut: text.rowCounter(rows.index),
  };
}

export async function* stream(
  file: InputFile,
  given: Options,
  context: ReadContext,
): AsyncIterable<ReadResult> {
  const notices = new ReaderNotices();
  const text = await TextFile.open(file, notices);
  const indexing = resolveIndexing(given, context);
  let line = 1, firstRow = 0;
  for await (const window of readWindows(text, { line: () => line })) {
    const rows = new LibsvmRows(text, indexing, { rows: 0, shared: false }, line);
    rows.add(window);
    line = rows.line;
    if (rows.index.rows > 0) yield buildResult(file.path, rows, indexing, notices, firstRow);
    firstRow += rows.index.rows;
  }
}
