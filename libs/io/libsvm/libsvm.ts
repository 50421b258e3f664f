import { z } from "zod";
import type { Location } from "@perspec/diagnostics";
import { defineReader, type ReadContext, type Reader, type ReadResult } from "@perspec/plugin";
import { bindingFields } from "../columns/conform.ts";
import { Findings } from "../findings.ts";
import { LIMITS } from "../limits.ts";
import type { FileResult } from "../source/spark_partitions.ts";
import { decode, encode, lineEnd } from "../text/bytes.ts";
import { roughText } from "../text/encoding.ts";
import { locationIn } from "../text/location.ts";
import type { RowIndex } from "../text/row_index.ts";
import { TextFile } from "../text/text_file.ts";
import { windowsOf } from "../text/windows.ts";
import { type Indexing, LibsvmRows } from "./rows.ts";

const options = z.strictObject({
  numFeatures: z.int().min(1).max(LIMITS.vectorWidth).optional()
    .describe("The width of the vectors. Default: the highest index."),
  zeroBased: z.boolean().default(false).describe("Whether indices count from 0 and not from 1."),
});

const PAIR = /^(qid|-?\d+):[^:,;|]*$/;

/** Most lines are a label and then only pairs, and some line has a pair. */
function recognise(head: Uint8Array): boolean {
  const lines = roughText(head).split(/[\r\n]+/).map((line) => line.split("#")[0].trim())
    .filter((line) => line !== "").slice(0, 50).map((line) => line.split(/[ \t]+/));
  const fitting = lines.filter(([label, ...pairs], i) =>
    pairs.every((pair, j) =>
      PAIR.test(pair) || (j > 0 && j === pairs.length - 1 && i === lines.length - 1)
    ) &&
    // A word above the rest is a header, and a date before a time is no label.
    (/^[+-]?[\d.,]+(e[+-]?\d+)?$/i.test(label) ||
      (pairs.length > 0 && !/\d[-/.]\d|[,;|]/.test(label)))
  );
  return fitting[0] === lines[0] && fitting.length > lines.length / 2 &&
    fitting.some((line) => line.length > 1);
}

function indexingOf(given: z.output<typeof options>, { like }: ReadContext): Indexing {
  const trained = bindingFields(like).get("features")?.width;
  const width = trained ?? given.numFeatures;
  return { first: given.zeroBased ? 0 : 1, width, trained: trained !== undefined };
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
  if (rows.hasQueryIds) findings.note("Passed over the query ids (qid).");
  const table = rows.table(firstRow);
  const { index } = rows;
  return {
    table,
    detected: { numFeatures: table.column("features", "vector").width, zeroBased: first === 0 },
    notes: findings.notes,
    locate: (row, name) => locationOfCell(file, index, row - firstRow, name),
  };
}

/** Reads LIBSVM and SVMlight text into the columns `label` and `features`. */
export const libsvm: Reader<"libsvm", typeof options> = defineReader({
  name: "libsvm",
  description: "LIBSVM or SVMlight text: a label, then index:value pairs.",
  options,
  extensions: [".libsvm", ".svm", ".svmlight"],
  recognise,

  async read(file, given, context): Promise<FileResult> {
    const findings = new Findings();
    const text = await TextFile.open(file, findings);
    const indexing = indexingOf(given, context);
    const rows = new LibsvmRows(text, indexing, { rows: 0, shared: true });
    for await (const window of windowsOf(text, { line: () => rows.line })) rows.add(window);
    return {
      ...resultOf(file.path, rows, indexing, findings),
      rowsBeforeCut: text.cutter(rows.index),
    };
  },

  async *stream(file, given, context) {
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
  },
});
