import type { Place, ReadContext } from "@perspec/plugin";
import type { ColumnRule } from "../columns/settle_types.ts";
import type { Findings } from "../findings.ts";
import { memoryFile } from "../source/input_file.ts";
import { decode, joinBytes, LF, lineEnd, nextLine } from "../text/bytes.ts";
import type { RowIndex } from "../text/row_index.ts";
import type { Text } from "../text/text_file.ts";
import { type Window, windowsOf } from "../text/windows.ts";
import { detectDialect, type Sample } from "./dialect.ts";
import { findLayout, type Layout } from "./layout.ts";
import type { CsvOptions } from "./options.ts";
import { RowFilter } from "./row_filter.ts";
import { rulesFor } from "./rules.ts";
import { type Dialect, Scanner } from "./scanner.ts";
import { unwrap, unwrapped } from "./wrapped_lines.ts";

const SAMPLE_BYTES = 2 ** 15;
const SAMPLE_LINES = 100;
const LARGEST_SAMPLE = 2 ** 21;

/** Delimited text whose shape is known, ready to be loaded. */
export interface Grid {
  readonly text: Text;
  readonly layout: Layout;
  readonly rules: readonly ColumnRule[];
  readonly options: CsvOptions;
  readonly findings: Findings;
}

async function takeSample(text: Text, skipRows = 0): Promise<Sample> {
  const pieces: Uint8Array[] = [];
  let from = 0, size = 0, lines = 0, complete = false;
  for await (const { bytes, offset, last } of windowsOf(text, { line: () => lines + 1 })) {
    let at = 0;
    const enough = (): boolean =>
      lines > skipRows + 1 && size + at - from >= SAMPLE_BYTES &&
      (lines >= skipRows + SAMPLE_LINES || size + at - from >= LARGEST_SAMPLE);
    while (at < bytes.length && !enough()) {
      at = nextLine(bytes, at);
      if (++lines <= skipRows) from = offset + at;
    }
    pieces.push(bytes.slice(0, at));
    complete = last && at === bytes.length;
    if (enough()) break;
    size += at;
  }
  return { file: text.path, bytes: joinBytes(pieces), from, line: skipRows + 1, complete };
}

/** Takes in Excel's `sep=;` line. */
function withSeparatorLine(sample: Sample, options: CsvOptions): [Sample, CsvOptions] {
  const { bytes, from, line } = sample;
  const declared = decode(bytes, from, lineEnd(bytes, from)).match(/^"?sep=([^"])"?[,;\t]*$/i)?.[1];
  if (!declared) return [sample, options];
  return [
    { ...sample, from: nextLine(bytes, from), line: line + 1 },
    { ...options, delimiter: options.delimiter ?? declared },
  ];
}

/** Works out the shape of a text from its first rows. A sheet's dialect is known. */
export async function openGrid(
  text: Text,
  options: CsvOptions,
  { like }: ReadContext,
  findings: Findings,
  dialect?: Dialect,
): Promise<Grid> {
  const [sample, given] = withSeparatorLine(await takeSample(text, options.skipRows), options);
  if (!dialect) {
    const fit = detectDialect(sample, given);
    if (fit.score < 1 && options.quote === undefined && sample.bytes.includes(0x22)) {
      const bytes = unwrap(sample.bytes.subarray(sample.from));
      const inner = detectDialect({ ...sample, bytes, from: 0 }, given);
      if (inner.score > Math.max(fit.score, 0.9) && inner.firstWidth > 1 && !inner.broken) {
        findings.note("Removed the quotes around whole lines.");
        return openGrid(unwrapped(text), options, { like }, findings, inner.dialect);
      }
    }
    dialect = fit.dialect;
  }
  const layout = findLayout(sample, dialect, options, findings, like);
  return { text, layout, rules: rulesFor(layout.names, options, like), options, findings };
}

/** Some lines of a grid, whose rows are gone through block by block. */
export interface Stretch {
  readonly window: Window;
  /** Each call of `visit` finds the next block's rows in the filter. */
  blocks(visit: (rows: RowFilter) => void): void;
  /** A grid of just the rows that `blocks` went through. */
  alone(): Grid;
}

/** One pass over a grid's rows. */
export async function* stretchesOf(grid: Grid, findings: Findings): AsyncIterable<Stretch> {
  const { text, layout, options } = grid;
  const scanner = new Scanner(text.path, layout.dialect, layout.line);
  const filter = new RowFilter(scanner, layout, options.ragged, findings);
  for await (const window of windowsOf(text, { from: layout.from, line: () => scanner.line })) {
    scanner.start(window.bytes);
    const line = scanner.line;
    yield {
      window,
      blocks(visit) {
        while (scanner.next(window.last)) {
          filter.pick();
          if (filter.count > 0) visit(filter);
        }
      },
      alone: () => ({
        ...grid,
        text: memoryFile(text.path, window.bytes.subarray(0, scanner.position)),
        layout: { ...layout, from: 0, line },
        // Whatever was no row has been dealt with already.
        options: { ...options, ragged: options.ragged === "pad" ? "pad" : "skip" },
      }),
    };
    window.used = scanner.position;
  }
  filter.finish();
}

/** Where a cell is, found by scanning its row again. */
export function placeOfCell(grid: Grid, index: RowIndex, row: number, name?: string): Place {
  const { dialect, names } = grid.layout;
  const file = grid.text.path;
  const { line, bytes } = index.find(row);
  const cell = name === undefined ? -1 : names.indexOf(name);
  if (cell < 0 || line === undefined) return { file, line };
  if (dialect.sheet) return { file, line, column: cell + 1 };
  if (!bytes) return { file, line };
  const scanner = new Scanner(file, { ...dialect, comment: undefined }, line);
  scanner.start(joinBytes([bytes, Uint8Array.of(LF)]));
  return scanner.next(false, 1) ? scanner.place(0, cell) : { file, line };
}
