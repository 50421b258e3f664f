import type { Schema } from "@perspec/table";
import { counted, listed, UserError } from "@perspec/plugin";
import { commonMark, type DecimalMark, isGap, isNumber, markShownBy } from "../columns/spelling.ts";
import type { Findings } from "../findings.ts";
import { commonest } from "./dialect.ts";
import { defaultName, distinctNames, filledCount, isHeader, namesNumbers } from "./header.ts";
import type { CsvOptions } from "./options.ts";
import { type Sample, scanSample } from "./sample.ts";
import type { Dialect } from "./scanner.ts";

/** How far down a header is looked for. */
const MOST_TITLES = 30;
const REMARK = /^(#|~ |% |\/\/)/;

interface Row {
  readonly cells: readonly string[];
  readonly filled: number;
  readonly line: number;
  readonly start: number;
  readonly afterBlank: boolean;
  readonly next: { readonly from: number; readonly line: number };
}

/** Where the table is within a text, and what its first rows show. */
export interface Layout {
  readonly dialect: Dialect;
  /** The offset and line of the first row of data. */
  readonly from: number;
  readonly line: number;
  readonly skipRows: number;
  /** The header's cells, if there is one. */
  readonly header?: readonly string[];
  readonly names: readonly string[];
  /** How many cells a row must have: separators at the end of the header ask for none. */
  readonly leastCells: number;
  readonly decimal?: DecimalMark;
  /** Nothing shows yet whether the points in numbers such as 1.234 group digits. */
  readonly doubtfulPoints: boolean;
  readonly bytesPerRow: number;
}

function sampleRows(sample: Sample, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  let afterBlank = false;
  const error = scanSample(sample, dialect, (scanner) => {
    const cells = scanner.texts(0);
    if (dialect.delimiter === " " && cells.length > 1 && cells.at(-1) === "") cells.pop();
    const filled = filledCount(cells);
    const next = { from: sample.offset + scanner.position, line: scanner.line };
    const [line, start] = [scanner.lines[0], sample.offset + scanner.starts[0]];
    if (filled > 0) rows.push({ cells, filled, line, start, afterBlank, next });
    afterBlank = filled === 0;
  });
  if (rows.length > 0) return rows;
  throw error ?? new UserError({
    message: "The file is empty",
    hint: sample.offset > 0 ? "Nothing is left below the lines that are skipped." : undefined,
    place: { file: sample.file },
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

function cellsOf(rows: readonly Row[]): (readonly string[])[] {
  return rows.map((row) => row.cells);
}

/** How many rows at the top are comments. The last may be the header, as NumPy writes it. */
function countComments(rows: readonly Row[], width: number): number {
  const count = rows.findIndex(({ cells }) =>
    !REMARK.test(cells[0]) || (cells.length === width && !/^\W+ /.test(cells[0]))
  );
  if (count <= 0) return 0;
  const below = cellsOf(rows.slice(count));
  const namesColumns = rows[count - 1].filled === width && !isHeader(below[0], below.slice(1));
  return namesColumns && width > 1 ? count - 1 : count;
}

/** How many rows at the top are titles: sparser than a header that follows them. */
function countTitles(rows: readonly Row[]): number {
  const fullest = Math.max(...rows.map((row) => row.filled));
  for (let count = 1, widest = 0; count < Math.min(rows.length, MOST_TITLES); count++) {
    widest = Math.max(widest, rows[count - 1].filled);
    const { cells, filled, afterBlank } = rows[count];
    if (widest >= fullest) break;
    if (filled <= widest || filled < fullest - 1) continue;
    const below = cellsOf(rows.slice(count + 1));
    if (!isHeader(cells, below) || below.length === 0) return 0;
    // `,name` above two columns is the header of a table with an index.
    const single = widest === 1 && (rows[0].cells[0] !== "" || filled > 2);
    const sparse = widest <= Math.ceil(filled / 2) && namesNumbers(cells, below);
    return single || sparse || afterBlank ? count : 0;
  }
  return 0;
}

/** Below opening comments, `#1` is a comment too, unless the first column holds such text. */
function commentPrefix(comment: Row, data: readonly Row[]): string {
  const mark = comment.cells[0].match(REMARK)![0].trim();
  const others = data.map(({ cells }) => cells[0]).filter((cell) => !cell.startsWith(mark));
  return others.every((cell) => isNumber(cell) || isGap(cell)) ? mark : `${mark} `;
}

function namesFor(
  first: Row,
  header: boolean,
  { names }: CsvOptions,
  findings: Findings,
  like?: Schema,
): string[] {
  const width = first.cells.length;
  const least = first.cells.findLastIndex((cell) => cell.trim() !== "") + 1;
  if (names && (names.length < least || names.length > width)) {
    throw new UserError({
      message: `There are ${counted(names.length, "name")}, but line ${first.line} has ` +
        counted(width, "cell"),
      hint: "Give one name for each column.",
      option: ["names"],
    });
  }
  if (names || header) return distinctNames(names ?? first.cells, findings);
  // Rows to score may lack the label, which comes last. Default names already tell their position.
  const trained = like?.map(({ name }) => name).slice(0, width) ?? [];
  const fits = like && like.length >= least && like.length <= width + 1;
  const inherits = fits && !trained.some((name) => /^_c\d+$/.test(name));
  const given = inherits ? trained : first.cells.map((_, column) => defaultName(column));
  findings.note(
    `Line ${first.line} is read as data, not as a header, and the columns are named ` +
      `${listed(given, inherits ? 20 : 3)}; header and names can say otherwise.`,
  );
  return given;
}

function decimalsOf(data: readonly Row[], width: number): [DecimalMark | undefined, boolean] {
  const columns = Array.from(
    { length: width },
    (_, column) =>
      data.map(({ cells }) => cells[column] ?? "").filter((cell) =>
        /\d/.test(cell) && /[.,]/.test(cell)
      ),
  );
  const mark = commonMark(columns.map(markShownBy));
  return [mark, !mark && columns.some((cells) => cells.some(isNumber))];
}

/** Finds the table among the first rows of a text. */
export function findLayout(
  sample: Sample,
  dialect: Dialect,
  options: CsvOptions,
  findings: Findings,
  like?: Schema,
): Layout {
  const rows = dialect.sheet ? squared(sampleRows(sample, dialect)) : sampleRows(sample, dialect);
  const detect = options.skipRows === undefined;
  const plain = rows.filter(({ cells }) => !REMARK.test(cells[0]));
  const width = commonest(plain.map(({ cells }) => cells.length));
  const comments = detect && options.comment === undefined ? countComments(rows, width) : 0;
  const titles = detect && options.header !== false ? countTitles(rows.slice(comments)) : 0;
  rows.slice(0, comments + titles).forEach(({ line }, i) =>
    findings.skipped(i < comments ? "comment line" : "title line", line)
  );
  const [first, ...others] = rows.slice(comments + titles);
  const comment = comments > 0 ? commentPrefix(rows[0], others) : dialect.comment;
  const below = others.filter(({ cells }) => !comment || !cells[0].startsWith(comment));
  const known = options.names?.map((name) => ({ name, type: "number" as const })) ?? like;
  const header = options.header ?? isHeader(first.cells, cellsOf(below), known);
  const names = namesFor(first, header, options, findings, like);
  const named = header && !options.names;
  const data = header ? below : [first, ...below];
  const [decimal, doubtful] = dialect.sheet ? [] : decimalsOf(data, names.length);
  return {
    dialect: { ...dialect, comment },
    ...(header ? first.next : { from: first.start, line: first.line }),
    skipRows: first.line - 1,
    header: header ? first.cells.map((cell) => cell.trim()) : undefined,
    names,
    leastCells: named ? first.cells.findLastIndex((cell) => cell.trim() !== "") + 1 : names.length,
    decimal,
    doubtfulPoints: !!doubtful && dialect.delimiter === ";",
    bytesPerRow: (rows.at(-1)!.next.from - (below[0] ?? first).start) / (below.length || 1),
  };
}
