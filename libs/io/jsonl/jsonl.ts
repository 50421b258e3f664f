import { z } from "zod";
import { listed, type Location, quoted, UserError } from "@perspec/diagnostics";
import {
  type Dataset,
  defineReader,
  type InputFile,
  type ReadContext,
  type Reader,
  type ReadResult,
} from "@perspec/plugin";
import { type Column, type Table, textsOf } from "@perspec/table";
import { checkChoice, columnsChoice, wantedColumns } from "../columns/choice.ts";
import { bindingFields } from "../columns/conform.ts";
import { isRow, type Row, tableOfRecords } from "../columns/of_records.ts";
import { settleMixed } from "../columns/of_values.ts";
import { stackTables } from "../columns/stack.ts";
import { Findings } from "../findings.ts";
import { checkTableSize } from "../limits.ts";
import { decode, encode } from "../text/bytes.ts";
import { roughText } from "../text/encoding.ts";
import { locationIn } from "../text/location.ts";
import { RowIndex } from "../text/row_index.ts";
import { encodingOption, TextFile } from "../text/text_file.ts";
import { windowsOf } from "../text/windows.ts";
import { ObjectSplitter } from "./objects.ts";

const options = z.strictObject({ columns: columnsChoice, encoding: encodingOption });

/** Where a row's key is. Columns count from the object's brace, which as a rule starts the line. */
function locationOfCell(file: string, index: RowIndex, row: number, name?: string): Location {
  const { line, bytes } = index.find(row);
  if (line === undefined || !bytes || name === undefined) return { file, line };
  const key = JSON.stringify(name);
  const text = decode(bytes);
  const match = [...text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g)]
    .find(([, string, colon]) => colon && string === key);
  if (!match) return { file, line };
  const start = encode(text.slice(0, match.index)).length;
  return locationIn(file, bytes, { from: 0, line }, start, start + encode(key).length);
}

/** What pandas writes unless it is told otherwise: one object for the whole table. */
function refuseColumnwise(first: Row, location: Location): void {
  const cells = Object.values(first);
  const byColumn = cells.length > 1 && cells.every((cell) => isRow(cell) && "0" in cell);
  if (!byColumn && !(Array.isArray(first.data) && (first.columns ?? first.schema))) return;
  throw new UserError({
    message: "This JSON object holds a whole table and not a row",
    hint: 'Write one object a row; in pandas, to_json(orient="records", lines=True).',
    location,
  });
}

/** With `whole`, every batch can place the rows of all the batches. */
async function* batchesOf(
  file: InputFile,
  given: z.output<typeof options>,
  context: ReadContext,
  whole: boolean,
): AsyncIterable<Required<Pick<ReadResult, "table" | "locate" | "notes" | "detected">>> {
  const findings = new Findings();
  const text = await TextFile.open(file, findings, given.encoding);
  const splitter = new ObjectSplitter(file.path);
  const wants = wantedColumns(given.columns, context);
  const newIndex = (): RowIndex => new RowIndex(text, { rows: 0, shared: false });
  const lasting = whole ? newIndex() : undefined;
  let firstRow = 0;
  for await (const window of windowsOf(text, { line: () => splitter.line, anywhere: true })) {
    const { rows, starts, lines } = splitter.split(window);
    if (rows.length === 0) continue;
    const [index, base] = lasting ? [lasting, 0] : [newIndex(), firstRow];
    index.add(window, Int32Array.from(starts), Float64Array.from(lines), rows.length, window.used);
    const locate = (row: number, name?: string): Location =>
      locationOfCell(file.path, index, row - base, name);
    if (firstRow === 0) refuseColumnwise(rows[0], locate(0));
    const table = tableOfRecords(rows, locate, { like: context.like, wants, firstRow });
    yield { table, locate, notes: findings.notes, detected: { encoding: text.encoding } };
    firstRow += rows.length;
  }
}

/** JSON that was made from CSV has its numbers in quotes. A comma leaves them in doubt. */
function quotedNumbers(
  table: Table,
  locate: Dataset["locate"],
  { like }: ReadContext,
): [string, Column][] {
  const bound = bindingFields(like);
  return table.names.flatMap((name): [string, Column][] => {
    const column = table.column(name);
    if (column.type !== "text" || bound.has(name)) return [];
    const settled = settleMixed(name, column, locate);
    const plain = settled.type === "number" &&
      !textsOf(column.dictionary).some((text) => text.includes(","));
    return plain ? [[name, settled]] : [];
  });
}

/** Reads JSON Lines, or one JSON array of objects. */
export const jsonl: Reader<"jsonl", typeof options> = defineReader({
  name: "jsonl",
  description: "JSON Lines: one object a row. One array of objects is read too.",
  options,
  extensions: [".jsonl", ".ndjson", ".json"],
  recognise: (head) => /^\s*(\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:/.test(roughText(head)),

  async read(file, given, context) {
    const tables: Table[] = [];
    let last: Omit<ReadResult, "table"> = {};
    let rows = 0, cells = 0;
    for await (const { table, ...rest } of batchesOf(file, given, context, true)) {
      tables.push(table);
      last = rest;
      // The batches and their stack are both held for a moment.
      checkTableSize(
        rows += table.rows,
        16 * (cells += table.rows * table.names.length),
        file.path,
      );
    }
    const table = stackTables(tables, last.locate!);
    if (table.rows > 0) checkChoice(given.columns, table.names);
    const numeric = quotedNumbers(table, last.locate!, context);
    const names = listed(numeric.map(([name]) => quoted(name)));
    const notes = numeric.length > 0 ? [`Read the quoted numbers in ${names} as numbers.`] : [];
    return { ...last, table: table.withAll(numeric), notes: [...last.notes ?? [], ...notes] };
  },

  stream: (file, given, context) => batchesOf(file, given, context, false),
});
