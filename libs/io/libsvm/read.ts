import type { Location } from "@perspec/diagnostics";
import type { InputFile, ReadContext, ReadResult } from "@perspec/plugin";
import { typedFields } from "../columns/column_rule.ts";
import { Findings } from "../findings.ts";
import type { FileResult } from "../source/spark_partitions.ts";
import { decode, encode, lineEnd } from "../text/bytes.ts";
import { locationIn } from "../text/location.ts";
import type { RowIndex } from "../text/row_index.ts";
import { TextFile } from "../text/text_file.ts";
import { windowsOf } from "../text/windows.ts";
import { type Indexing, LibsvmRows } from "./rows.ts";

interface Options {
  readonly numFeatures?: number;
  readonly zeroBased?: boolean;
}

function indexingOf(given: Options, { like, reading }: ReadContext): Indexing {
  const trained = typedFields(like).get("features")?.width;
  const width = trained ?? given.numFeatures;
  const zeroBased = given.zeroBased ?? reading?.options?.zeroBased;
  return { first: zeroBased ? 0 : 1, width, trained: trained !== undefined };
}

/** A row's label; for its features, the first value that is not finite, or else the first pair. */
function locationOfCell(file: string, index: RowIndex, row: number, name?: string): Location {
  const { line, bytes } = index.find(row);
  if (line === undefined || !bytes || name === undefined) return { file, line };
  const text = decode(bytes, 0, lineEnd(bytes, 0)).split("#")[0];
  const pair = text.match(/\d+:[+-]?(nan|inf|\?)\S*/i) ?? text.match(/\b\d+:\S*/);
  const token = (name === "label" ? undefined : pair) ?? text.match(/\S+/);
  const start = encode(text.slice(0, token?.index ?? 0)).length;
  return locationIn(file, bytes, { from: 0, line }, start, start + (token?.[0].length ?? 1));
}

function resultOf(
  file: string,
  rows: LibsvmRows,
  { first }: Indexing,
  findings: Findings,
  firstRow = 0,
): ReadResult {
  if (rows.hasQueryIds) findings.note("query-ids", "Skipped the query ids (qid).");
  const table = rows.table(firstRow);
  const { index } = rows;
  return {
    table,
    detected: { numFeatures: table.column("features", "vector").width, zeroBased: first === 0 },
    reading: { format: "libsvm", options: { zeroBased: first === 0 } },
    notes: findings.notes,
    locate: (row, name) => locationOfCell(file, index, row - firstRow, name),
  };
}

export async function read(
  file: InputFile,
  given: Options,
  context: ReadContext,
): Promise<FileResult> {
  const findings = new Findings();
  const text = await TextFile.open(file, findings);
  const indexing = indexingOf(given, context);
  const rows = new LibsvmRows(text, indexing, { rows: 0, shared: true });
  for await (const window of windowsOf(text, { line: () => rows.line })) rows.add(window);
  return {
    ...resultOf(file.path, rows, indexing, findings),
    rowsBeforeCut: text.cutter(rows.index),
  };
}

export async function* stream(
  file: InputFile,
  given: Options,
  context: ReadContext,
): AsyncIterable<ReadResult> {
  const findings = new Findings();
  const text = await TextFile.open(file, findings);
  const indexing = indexingOf(given, context);
  let line = 1, firstRow = 0;
  for await (const window of windowsOf(text, { line: () => line })) {
    const rows = new LibsvmRows(text, indexing, { rows: 0, shared: false }, line);
    rows.add(window);
    line = rows.line;
    if (rows.index.rows > 0) yield resultOf(file.path, rows, indexing, findings, firstRow);
    firstRow += rows.index.rows;
  }
}
