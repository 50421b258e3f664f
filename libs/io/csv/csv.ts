import { defineReader, type InputFile, type ReadContext, type Reader } from "@perspec/plugin";
import { Findings } from "../findings.ts";
import type { FileResult } from "../source/spark_partitions.ts";
import { TextFile } from "../text/text_file.ts";
import { type Grid, openGrid } from "./grid.ts";
import { type GridResult, loadGrid, streamGrid } from "./load.ts";
import { type CsvOptions, csvOptions } from "./options.ts";

async function open(
  file: InputFile,
  options: CsvOptions,
  context: ReadContext,
): Promise<[TextFile, Grid]> {
  const findings = new Findings();
  const text = await TextFile.open(file, findings, options.encoding);
  return [text, await openGrid(text, options, context, findings)];
}

function withEncoding({ index: _, ...result }: GridResult, text: TextFile): FileResult {
  return { ...result, detected: { ...result.detected, encoding: text.encoding } };
}

/** Reads delimited text as people save it. */
export const csv: Reader<"csv", typeof csvOptions> = defineReader({
  name: "csv",
  description: "Delimited text, such as CSV or TSV. What is not given is detected.",
  options: csvOptions,
  extensions: [".csv", ".tsv", ".tab", ".psv"],

  async read(file, options, context): Promise<FileResult> {
    const [text, grid] = await open(file, options, context);
    const result = await loadGrid(grid);
    const rowsBeforeCut = grid.text === text ? text.cutter(result.index) : undefined;
    return { ...withEncoding(result, text), rowsBeforeCut };
  },

  async *stream(file, options, context) {
    const [text, grid] = await open(file, options, context);
    for await (const batch of streamGrid(grid)) yield withEncoding(batch, text);
  },
});
