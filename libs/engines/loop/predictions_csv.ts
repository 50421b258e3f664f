import { defineNote, type Note, quoted, suggestName, UserError } from "@perspec/diagnostics";
import { csvLine } from "@perspec/io/csv-line";
import type { Label } from "@perspec/plugin";

const ROWS_PER_PIECE = 4096;

const keptRenamed = defineNote(
  "kept-column-renamed",
  ({ column, name }: { column: string; name: string }) =>
    `The output has a column ${quoted(column)} of its own, so the kept one is ${quoted(name)}.`,
);

/** The header of a predictions file. */
export function predictionNames(classes: readonly Label[], labelled: boolean): string[] {
  const probabilities = classes.map((label) => `probability_${label}`);
  return ["row", ...labelled ? ["label"] : [], "prediction", ...probabilities];
}

/** Throws unless every column to keep is one of a file's `columns`. */
export function assertKeptExist(
  keep: readonly string[],
  columns: readonly string[],
  file?: string,
): void {
  const problems = keep.filter((name) => !columns.includes(name)).map((column) => ({
    code: "unknown-column",
    data: { column },
    message: `There is no column ${quoted(column)} to keep`,
    hint: suggestName(column, [...new Set(columns)]),
    location: file === undefined ? undefined : { file },
  }));
  if (problems.length > 0) throw new UserError(problems);
}

/** A header with the kept columns after `row`. One whose name is taken is renamed. */
export function withKeptNames(
  [row, ...own]: readonly string[],
  keep: readonly string[],
  report?: (note: Note) => void,
): string[] {
  const taken = new Set([row, ...own]);
  const kept = keep.map((column) => {
    let name = column;
    while (taken.has(name)) name = `input_${name}`;
    if (name !== column) report?.(keptRenamed({ column, name }));
    taken.add(name);
    return name;
  });
  return [row, ...kept, ...own];
}

/** The CSV text of so many rows, in pieces that stay small however many there are. */
export function* csvPieces(
  count: number,
  cellsOf: (index: number) => (Label | null)[],
): Generator<string> {
  for (let start = 0; start < count; start += ROWS_PER_PIECE) {
    let piece = "";
    const end = Math.min(count, start + ROWS_PER_PIECE);
    for (let i = start; i < end; i++) piece += csvLine(cellsOf(i));
    yield piece;
  }
}
