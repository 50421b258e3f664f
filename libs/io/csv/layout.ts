import { counted, listed, UserError } from "@perspec/diagnostics";
import type { Schema } from "@perspec/table";
import { commonMark, type DecimalMark, isNumber, markShownBy } from "../columns/spelling.ts";
import type { Findings } from "../findings.ts";
import { cellsOf, firstRows, type Row } from "./first_rows.ts";
import { defaultName, distinctNames, isHeader, isSecondHeader } from "./header.ts";
import type { CsvOptions } from "./options.ts";
import { commentPrefix, countComments, countTitles } from "./preamble.ts";
import type { Sample } from "./sample.ts";
import type { Dialect } from "./scanner.ts";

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
  readonly startsWithNumbers: boolean;
  readonly decimal?: DecimalMark;
  /** Nothing shows yet whether the points in numbers such as 1.234 group digits. */
  readonly doubtfulPoints: boolean;
  readonly bytesPerRow: number;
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

function decimalsOf(
  data: readonly Row[],
  width: number,
  { sheet, delimiter }: Dialect,
): Pick<Layout, "decimal" | "doubtfulPoints"> {
  if (sheet) return { doubtfulPoints: false };
  const columns = Array.from(
    { length: width },
    (_, column) =>
      data.map(({ cells }) => cells[column] ?? "").filter((cell) =>
        /\d/.test(cell) && /[.,]/.test(cell)
      ),
  );
  const decimal = commonMark(columns.map(markShownBy));
  // Semicolons suggest a decimal comma. Between tabs or bars, only later rows can raise the doubt.
  const onlyWhole = !columns.some((cells) => cells.some(isNumber));
  const inDoubt = delimiter === ";" || (delimiter !== "," && onlyWhole);
  return { decimal, doubtfulPoints: !decimal && inDoubt };
}

/** R's write.table gives each row a name, and leaves that column out of the header. */
function hasRowNames(top: Row, below: readonly Row[], { delimiter }: Dialect): boolean {
  // Between commas, a cell too many is more likely a decimal comma, unless the quotes are R's.
  const likely = delimiter !== "," || [top, ...below].every((row) => row.startsQuoted);
  return likely && below.length > 2 && !top.cells.some(isNumber) &&
    below.every(({ cells }) => cells.length === top.cells.length + 1) &&
    below.some(({ cells }) => cells.at(-1) !== "") &&
    new Set(below.map(({ cells }) => cells[0])).size === below.length;
}

/** Finds the table among the first rows of a text. */
export function findLayout(
  sample: Sample,
  dialect: Dialect,
  options: CsvOptions,
  findings: Findings,
  like?: Schema,
): Layout {
  const rows = firstRows(sample, dialect);
  const detect = options.skipRows === undefined;
  const comments = detect && options.comment === undefined ? countComments(rows) : 0;
  const titles = detect && options.header !== false ? countTitles(rows.slice(comments)) : 0;
  rows.slice(0, comments + titles).forEach(({ line }, i) =>
    findings.skipped(i < comments ? "comment line" : "title line", line)
  );
  const [top, ...others] = rows.slice(comments + titles);
  const comment = comments > 0 ? commentPrefix(rows[0], others) : dialect.comment;
  const below = others.filter(({ cells }) => !comment || !cells[0].startsWith(comment));
  const known = options.names?.map((name) => ({ name, type: "number" as const })) ?? like;
  const rowNames = options.header !== false && hasRowNames(top, below, dialect);
  if (rowNames) findings.note("The header is one name short, so the first column holds row names.");
  const first = rowNames ? { ...top, cells: ["", ...top.cells] } : top;
  const header = options.header ?? isHeader(first.cells, cellsOf(below), known);
  const names = namesFor(first, header, options, findings, like);
  const named = header && !options.names;
  const second = header && detect && !options.missing && below.length > 0 &&
      isSecondHeader(below[0].cells, cellsOf(below.slice(1)))
    ? below.shift()
    : undefined;
  if (second) findings.skipped("second header line", second.line);
  const data = header ? below : [first, ...below];
  const leading = data.filter(({ filled }) => filled > 1).map(({ cells }) => cells[0])
    .filter((cell) => !header || cell !== first.cells[0]);
  return {
    dialect: { ...dialect, comment },
    ...(header ? (second ?? first).next : { from: first.start, line: first.line }),
    skipRows: first.line - 1,
    header: header ? first.cells.map((cell) => cell.trim()) : undefined,
    names,
    leastCells: named ? first.cells.findLastIndex((cell) => cell.trim() !== "") + 1 : names.length,
    startsWithNumbers: leading.length > 2 && leading.every(isNumber),
    ...decimalsOf(data, names.length, dialect),
    bytesPerRow: (rows.at(-1)!.next.from - (below[0] ?? first).start) / (below.length || 1),
  };
}
