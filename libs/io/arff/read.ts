import { quoted, UserError } from "@perspec/diagnostics";
import type { Dataset, InputFile, ReadContext, ReadResult } from "@perspec/plugin";
import { numberColumn, rowRange, Table, textColumn } from "@perspec/table";
import { stackTables } from "../columns/stack.ts";
import { checkColumnCount, checkTableSize } from "../limits.ts";
import { ReaderNotices } from "../reader_notices.ts";
import { readLines } from "../text/lines.ts";
import { TextFile } from "../text/text_file.ts";
import { type Attribute, readAttribute } from "./attributes.ts";
import { type ArffCell, rowReader } from "./rows.ts";
import { LineScanner } from "./tokens.ts";

interface Options {
  readonly encoding?: string;
}

type Batch = ReadResult & Pick<Dataset, "locate">;

/** Sparse rows are short in the file, however wide they are, so batches are cut by their cells. */
const BATCH_CELLS = 2 ** 20;

/** Reads a line of the header into `attributes`. Returns whether it was the last, `@data`. */
function readDeclaration(scanner: LineScanner, attributes: Map<string, Attribute>): boolean {
  const { text, start } = scanner.next("word");
  const keyword = text.toLowerCase();
  if (keyword === "@attribute") {
    const attribute = readAttribute(scanner);
    if (attributes.has(attribute.name)) {
      throw scanner.error(`${quoted(attribute.name)} is declared twice`, "Rename one.", start);
    }
    checkColumnCount(attributes.set(attribute.name, attribute).size, scanner.location(start));
  } else if (keyword !== "@relation" && (keyword !== "@data" || attributes.size === 0)) {
    const hint = "Write @relation, a line with @attribute for each column, and then @data.";
    throw scanner.error(`${quoted(text)} does not belong here in the header`, hint, start);
  }
  return keyword === "@data";
}

function buildTable(attributes: Iterable<Attribute>, rows: ArffCell[][], first: number): Table {
  const columns = Array.from(attributes, ({ name, type }, i) => {
    const cells = rows.map((row) => row[i]);
    const column = type === "text"
      ? textColumn(cells as string[])
      : numberColumn(cells as number[]);
    return [name, column] as const;
  });
  return Table.of(columns, rowRange(first, first + rows.length));
}

/** There is always a last batch, which may be empty. */
export async function* stream(
  file: InputFile,
  { encoding }: Options,
  { reading }: ReadContext,
): AsyncIterable<Batch> {
  const notices = new ReaderNotices();
  const text = await TextFile.open(file, notices, encoding, reading);
  const attributes = new Map<string, Attribute>();
  let readRow: ReturnType<typeof rowReader> | undefined;
  let rows: ArffCell[][] = [], lineNumbers: number[] = [], rowCount = 0;

  function batch(): Batch {
    const [first, lines] = [rowCount, Uint32Array.from(lineNumbers)];
    const table = buildTable(attributes.values(), rows, first);
    [rows, lineNumbers, rowCount] = [[], [], first + rows.length];
    const { notes, warnings } = notices;
    const locate = (row: number) => ({ file: file.path, line: lines[row - first] });
    return { table, locate, notes, warnings, detected: { encoding: text.encoding } };
  }

  for await (const { lines } of readLines(text)) {
    for (const line of lines) {
      const scanner = new LineScanner(file.path, line);
      if (scanner.isAtEnd) continue;
      if (!readRow) {
        if (readDeclaration(scanner, attributes)) readRow = rowReader([...attributes.values()]);
        continue;
      }
      const { cells, hasWeight } = readRow(scanner);
      if (hasWeight) {
        const message = "The rows have weights, which are not used: every row counts the same.";
        notices.add({
          code: "row-weights-ignored",
          data: {},
          message,
          location: scanner.location(),
        });
      }
      lineNumbers.push(line.number);
      if (rows.push(cells) * attributes.size >= BATCH_CELLS) yield batch();
    }
  }
  if (readRow) return yield batch();
  throw new UserError({
    code: "invalid-arff",
    message: "The file ends before its @data line",
    hint: "If it is cut short, copy it again.",
  });
}

export async function read(
  file: InputFile,
  options: Options,
  context: ReadContext,
): Promise<ReadResult> {
  const batches: Batch[] = [];
  let rows = 0;
  for await (const batch of stream(file, options, context)) {
    batches.push(batch);
    rows += batch.table.rows;
    checkTableSize(rows, 16 * rows * batch.table.names.length, file.path);
  }
  const locate = (row: number) =>
    (batches.findLast(({ table }) => table.rowIds[0] <= row) ?? batches[0]).locate(row);
  const table = stackTables(batches.map((batch) => batch.table), locate);
  return { ...batches.at(-1), table, locate };
}
