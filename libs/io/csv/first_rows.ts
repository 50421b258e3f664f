import { UserError } from "@perspec/diagnostics";
import { filledCount } from "./header.ts";
import { type Sample, scanSample } from "./sample.ts";
import type { Dialect } from "./scanner.ts";

/** A record of the sample that is not blank. */
export interface Row {
  readonly cells: readonly string[];
  readonly filled: number;
  readonly line: number;
  readonly start: number;
  readonly startsQuoted: boolean;
  readonly afterBlank: boolean;
  readonly next: { readonly from: number; readonly line: number };
}

export function firstRows(sample: Sample, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  let afterBlank = false;
  const error = scanSample(sample, dialect, (scanner) => {
    const cells = scanner.texts(0);
    if (dialect.delimiter === " " && cells.length > 1 && cells.at(-1) === "") cells.pop();
    const filled = filledCount(cells);
    const next = { from: sample.offset + scanner.position, line: scanner.line };
    const [line, start] = [scanner.lines[0], sample.offset + scanner.starts[0]];
    const startsQuoted = scanner.bytes[scanner.starts[0]] === dialect.quote.charCodeAt(0);
    if (filled > 0) rows.push({ cells, filled, line, start, startsQuoted, afterBlank, next });
    afterBlank = filled === 0;
  });
  if (rows.length > 0) return dialect.sheet ? squared(rows) : rows;
  throw error ?? new UserError({
    code: "empty-file",
    message: "The file is empty",
    hint: sample.offset > 0 ? "Nothing is left below the lines that are skipped." : undefined,
    location: { file: sample.file },
  });
}

/** A sheet's rows are all as long as the longest. */
function squared(rows: readonly Row[]): Row[] {
  const length = Math.max(...rows.map(({ cells }) => cells.length));
  return rows.map((row) => ({
    ...row,
    cells: Array.from({ length }, (_, i) => row.cells[i] ?? ""),
  }));
}

export function cellsOf(rows: readonly Row[]): (readonly string[])[] {
  return rows.map((row) => row.cells);
}
