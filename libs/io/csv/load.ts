import { listed, type Location, quoted } from "@perspec/diagnostics";
import type { ReadResult } from "@perspec/plugin";
import { type Column, rowRange, schemaOf, Table } from "@perspec/table";
import { isEmpty } from "../columns/conform.ts";
import type { Room } from "../columns/number_store.ts";
import { settleTypes } from "../columns/settle_types.ts";
import { Findings } from "../findings.ts";
import { checkTableSize } from "../limits.ts";
import { RowIndex } from "../text/row_index.ts";
import { type ColumnLoader, NumberLoader, TextLoader } from "./column_loader.ts";
import { type Grid, type LineRange, locationOfCell, stretchesOf } from "./grid.ts";
import { defaultName } from "./header.ts";

/** How much of a file is read before its table's size is judged from that. */
const TELLING_BYTES = 2 ** 24;

export interface GridResult extends ReadResult {
  readonly index: RowIndex;
}

/** Columns that have no name and no values come from stray delimiters. */
function isStray({ layout, options }: Grid, columns: readonly Column[], i: number): boolean {
  if (options.names || layout.names[i] !== defaultName(i)) return false;
  return (layout.header ? !layout.header[i] : i === columns.length - 1) && isEmpty(columns[i]);
}

function resultOf(
  grid: Grid,
  loaders: readonly ColumnLoader[],
  index: RowIndex,
  firstRow = 0,
): GridResult {
  const { layout, options, rules, findings } = grid;
  const { delimiter, quote, escape, comment, sheet } = layout.dialect;
  const locate = (row: number, name?: string): Location => locationOfCell(grid, index, row, name);
  const { columns, decimal = "." } = settleTypes(rules, loaders.map((loader) => loader.finish()), {
    decimal: options.decimal,
    likelyDecimal: layout.decimal,
    delimiter: sheet ? undefined : delimiter,
    findings,
    locate,
  });
  if (decimal === "," && !options.decimal) findings.note("Numbers are read with a decimal comma.");
  const markers = [...new Set(loaders.flatMap((loader) => [...loader.markersMet]))];
  if (markers.length > 0 && !options.missing) {
    findings.note(`Read as missing: ${listed(markers.map(quoted))}; missing can say otherwise.`);
  }
  const kept = rules.map((_, i) => i).filter((i) => !isStray(grid, columns, i));
  if (kept.length < rules.length) findings.note("Left out the empty columns that have no name.");
  if (rules.length === 1 && !sheet && !options.delimiter) {
    findings.note("Found no delimiter, so there is one column; delimiter can name one.");
  }
  const table = Table.of(
    kept.map((i) => [rules[i].name, columns[i]]),
    rowRange(firstRow, firstRow + index.rows),
  );
  const schema = schemaOf(table).map((field, i) => {
    const missingMarkers = rules[kept[i]].markers;
    return missingMarkers ? { ...field, missingMarkers } : field;
  });
  const detected = {
    delimiter,
    quote,
    ...(escape === quote ? {} : { escape }),
    ...(comment ? { comment } : {}),
    header: layout.header !== undefined,
    skipRows: layout.skipRows,
    decimal,
  };
  const { notes, warnings } = findings;
  const locateById = (row: number, name?: string): Location => locate(row - firstRow, name);
  return { table, schema, detected, notes, warnings, locate: locateById, index };
}

/** Loads rows, taking each column for numbers until a cell says otherwise. */
class Loading {
  /** Undefined for a column that turned out to be text after its first rows had gone by. */
  readonly loaders: (ColumnLoader | undefined)[];
  readonly index: RowIndex;

  constructor(private readonly grid: Grid, private readonly room: Room) {
    const { layout, options, rules, text } = grid;
    const mark = options.decimal ?? layout.decimal ?? (layout.doubtfulPoints ? undefined : ".");
    this.index = new RowIndex(text, room);
    this.loaders = rules.map((rule) =>
      (rule.type ?? "number") === "number"
        ? new NumberLoader(rule, mark, room)
        : new TextLoader(rule, room)
    );
  }

  add({ window, blocks }: LineRange): void {
    const { loaders, index } = this;
    blocks((rows) => {
      for (let column = 0; column < loaders.length; column++) {
        if (loaders[column]?.add(rows, column) !== false) continue;
        loaders[column] = index.rows === 0 ? this.textLoader(column) : undefined;
        loaders[column]?.add(rows, column);
      }
      index.add(window, rows.starts, rows.lines, rows.count, rows.scanner.position);
    });
  }

  /** Refuses the table as soon as the part that is read shows that the whole will not fit. */
  checkSize(bytesRead: number): void {
    const { path, size = bytesRead } = this.grid.text;
    const factor = bytesRead < TELLING_BYTES ? 1 : Math.max(1, size / bytesRead);
    const bytes = this.loaders.reduce((sum, loader) => sum + (loader?.byteLength ?? 0), 0);
    checkTableSize(this.index.rows * factor, (bytes + 6 * this.index.rows) * factor, path);
  }

  /** The loaders, after a second pass for the columns that turned out to be text. */
  async complete(again: Grid): Promise<ColumnLoader[]> {
    const late = new Map<number, ColumnLoader>();
    this.loaders.forEach((loader, column) => {
      if (loader && !(loader instanceof NumberLoader && loader.onlyWords)) return;
      late.set(column, this.loaders[column] = this.textLoader(column));
    });
    for await (const { blocks } of late.size > 0 ? stretchesOf(again, new Findings()) : []) {
      blocks((rows) => late.forEach((loader, column) => loader.add(rows, column)));
    }
    return this.loaders as ColumnLoader[];
  }

  private textLoader(column: number): TextLoader {
    return new TextLoader(this.grid.rules[column], this.room);
  }
}

/** All the rows of a grid. */
export async function loadGrid(grid: Grid): Promise<GridResult> {
  const { text, layout } = grid;
  const likelyRows = (text.size ?? 0) / layout.bytesPerRow;
  // No cell takes less than a byte, and a guess from the first rows may be out by half.
  checkTableSize(likelyRows / 2, likelyRows * layout.names.length / 2, text.path);
  const loading = new Loading(grid, { rows: Math.ceil(1.25 * likelyRows), shared: true });
  for await (const stretch of stretchesOf(grid, grid.findings)) {
    loading.add(stretch);
    loading.checkSize(stretch.window.offset + stretch.window.bytes.length);
  }
  return resultOf(grid, await loading.complete(grid), loading.index);
}

/** The rows of a grid, a window at a time. A grid without rows gives one empty batch. */
export async function* streamGrid(grid: Grid): AsyncIterable<GridResult> {
  let firstRow = 0;
  for await (const stretch of stretchesOf(grid, grid.findings)) {
    const { bytes, last } = stretch.window;
    const rows = Math.ceil(bytes.length / grid.layout.bytesPerRow);
    const loading = new Loading(grid, { rows, shared: false });
    loading.add(stretch);
    if (loading.index.rows === 0 && !(last && firstRow === 0)) continue;
    const loaders = await loading.complete(stretch.alone());
    yield resultOf(grid, loaders, loading.index, firstRow);
    firstRow += loading.index.rows;
  }
}
