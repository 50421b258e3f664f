import type { Dataset, InputFile, ReadContext, ReadResult } from "@perspec/plugin";
import { rowRange, Table, textColumn } from "@perspec/table";
import { stackTables } from "../columns/stack.ts";
import { checkTableSize } from "../limits.ts";
import { ReaderNotices } from "../reader_notices.ts";
import { readAll } from "../source/input_file.ts";
import type { FileResult } from "../source/spark_partitions.ts";
import { decode } from "../text/bytes.ts";
import { readLines } from "../text/lines.ts";
import { RowIndex } from "../text/row_index.ts";
import { TextFile } from "../text/text_file.ts";
import type { PlainTextOptions } from "./plain_text.ts";

interface OpenText {
  readonly text: TextFile;
  readonly wholeText: boolean;
  readonly locate: Dataset["locate"];
  buildResult(table: Table): ReadResult;
  tables(index?: RowIndex): AsyncIterable<Table>;
}

async function open(
  file: InputFile,
  given: PlainTextOptions,
  { reading }: ReadContext,
): Promise<OpenText> {
  const trained: PlainTextOptions = reading?.format === "text" ? reading.options ?? {} : {};
  const { column = "value", wholeText = false } = { ...trained, ...given };
  const notices = new ReaderNotices();
  const text = await TextFile.open(file, notices, given.encoding, reading);
  const locate = (row: number) => ({ file: file.path, line: row + 1 });
  const tableOf = (texts: string[], first: number): Table =>
    Table.of([[column, textColumn(texts)]], rowRange(first, first + texts.length));
  return {
    text,
    wholeText,
    locate,
    buildResult: (table) => ({
      table,
      locate,
      notes: notices.notes,
      detected: { column, wholeText, encoding: text.encoding },
      reading: { format: "text", encoding: text.encoding, options: { column, wholeText } },
    }),
    async *tables(index) {
      if (wholeText) return yield tableOf([decode(await readAll(file.path, text.chunks()))], 0);
      for await (const { lines, window } of readLines(text)) {
        const starts = Int32Array.from(lines, ({ start }) => start);
        const numbers = Float64Array.from(lines, ({ number }) => number);
        index?.add(window, starts, numbers, lines.length, window.used);
        yield tableOf(lines.map((line) => line.text), lines[0].number - 1);
      }
    },
  };
}

export async function read(
  file: InputFile,
  options: PlainTextOptions,
  context: ReadContext,
): Promise<FileResult> {
  // The batches and their stack are both held for a moment.
  checkTableSize(0, 3 * (file.size ?? 0), file.path);
  const { text, wholeText, locate, tables, buildResult } = await open(
    file,
    options,
    context,
  );
  const index = new RowIndex(text, { rows: 0, shared: false });
  const batches: Table[] = [];
  for await (const table of tables(index)) batches.push(table);
  const rowsBeforeCut = wholeText ? () => 1 : text.rowCounter(index);
  return { ...buildResult(stackTables(batches, locate)), rowsBeforeCut };
}

export async function* stream(
  file: InputFile,
  options: PlainTextOptions,
  context: ReadContext,
): AsyncIterable<ReadResult> {
  const { tables, buildResult } = await open(file, options, context);
  for await (const table of tables()) yield buildResult(table);
}
