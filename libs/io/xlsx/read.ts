import { listed, quoted, type Warning } from "@perspec/diagnostics";
import type { InputFile, ReadContext, ReadResult } from "@perspec/plugin";
import { isLegacy } from "../columns/column_rule.ts";
import { type Grid, openGrid } from "../csv/grid.ts";
import type { GridResult } from "../csv/grid_result.ts";
import { loadGrid, streamGrid } from "../csv/load.ts";
import type { CsvOptions } from "../csv/options.ts";
import { ReaderNotices } from "../reader_notices.ts";
import { chooseSheet, namedSheet } from "./choose_sheet.ts";
import { mergedRanges } from "./merged_cells.ts";
import { SheetObservations, sheetText } from "./sheet_text.ts";
import { openWorkbook, type Sheet, type Workbook } from "./workbook.ts";

const RECALCULATE = "Open the workbook in a spreadsheet, recalculate it, and save it again.";

type Options = Omit<CsvOptions, "ragged"> & { readonly sheet?: string | number };

interface OpenSheet {
  readonly book: Workbook;
  readonly name: string;
  readonly grid: Grid;
  readonly observed: SheetObservations;
}

async function openSheet(
  book: Workbook,
  sheet: Sheet,
  options: Options,
  context: ReadContext,
): Promise<OpenSheet> {
  const [notices, observed, legacy] = [
    new ReaderNotices(),
    new SheetObservations(),
    isLegacy(context),
  ];
  const merged = legacy ? [] : await mergedRanges(book.file, sheet);
  if (merged.length > 0) {
    const message = "Merged cells within the table give their value to their whole range.";
    notices.note("merged-cells", message, { count: merged.length });
  }
  const untrimmed = !!context.reading && context.like?.some(({ reading }) => reading?.padding);
  const text = sheetText(book, sheet, observed, {
    decimal: options.decimal,
    merged,
    untrimmed,
    legacy,
  });
  const dialect = { delimiter: ",", quote: '"', escape: '"', sheet: observed };
  // A sheet does not store the empty cells at the end of a row.
  const grid = await openGrid(text, { ...options, ragged: "pad" }, context, notices, dialect);
  return { book, name: sheet.name, grid, observed };
}

async function open(file: InputFile, options: Options, context: ReadContext): Promise<OpenSheet> {
  const book = await openWorkbook(file);
  if (options.sheet !== undefined) {
    return openSheet(book, namedSheet(book, options.sheet), options, context);
  }
  const sheet = await chooseSheet(
    book,
    context,
    async (sheet) => (await openSheet(book, sheet, options, context)).grid.structure.names,
  );
  const opened = await openSheet(book, sheet, options, context);
  const others = book.sheets.filter((other) => other !== sheet).map(({ name }) => quoted(name));
  if (others.length > 0) {
    const message = `Read the sheet ${quoted(sheet.name)}; sheet can choose ${listed(others)}.`;
    opened.grid.notices.note("sheet-chosen", message, { sheet: sheet.name });
  }
  return opened;
}

function* cellWarnings({ book, grid, observed }: OpenSheet): Iterable<Warning> {
  function* warn(code: string, cells: [number, number][], words: string): Iterable<Warning> {
    for (const [i, line] of cells) {
      const rule = grid.rules[i];
      if (!rule || rule.extra) continue;
      const location = { file: book.file, line, column: i + 1 };
      const message = `Column ${quoted(rule.name)} ${words}`;
      yield { code, data: { column: rule.name }, message, location };
    }
  }
  yield* warn(
    "formula-without-value",
    [...observed.zeroFormulas].filter(([i]) =>
      book.needsCalculation && !observed.calculated.has(i)
    ),
    `holds formulas that were never calculated, and all give 0. ${RECALCULATE}`,
  );
  yield* warn(
    "formula-without-value",
    [...observed.emptyFormulas],
    `holds a formula that was never calculated, and is read as missing. ${RECALCULATE}`,
  );
  // Once the sheet is text, 1.234 as typed can no longer be told from the stored number.
  yield* warn(
    "ambiguous-number",
    [...observed.ambiguousTexts].filter(([i]) => observed.fractions.has(i)),
    "holds a text such as 1.234 among its numbers, whose point is read as a decimal mark. If it " +
      'groups digits, set decimal: ",".',
  );
}

function buildResult({ index: _, detected, ...result }: GridResult, opened: OpenSheet): ReadResult {
  const sheet = opened.name;
  return {
    ...result,
    detected: { sheet, header: detected?.header, skipRows: detected?.skipRows },
    reading: { ...result.reading, sheet },
    warnings: [...result.warnings ?? [], ...cellWarnings(opened)],
  };
}

export async function read(
  file: InputFile,
  options: Options,
  context: ReadContext,
): Promise<ReadResult> {
  const opened = await open(file, options, context);
  return buildResult(await loadGrid(opened.grid), opened);
}

export async function* stream(
  file: InputFile,
  options: Options,
  context: ReadContext,
): AsyncIterable<ReadResult> {
  const opened = await open(file, options, context);
  for await (const batch of streamGrid(opened.grid)) yield buildResult(batch, opened);
}
