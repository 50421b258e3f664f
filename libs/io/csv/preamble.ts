import { isMissingMarker, isNumber } from "../cells/spelling.ts";
import { mode } from "./dialect.ts";
import { rowCells, type SampleRow } from "./first_rows.ts";
import { hasNameAboveNumbers, isHeader, isSecondHeader } from "./header.ts";

/** How far down a header is looked for. */
const MAX_TITLES = 30;
const COMMENT = /^(#|~ |% |\/\/)/;

/** How many rows at the top are comments. The last may be the header, as NumPy writes it. */
export function countComments(rows: readonly SampleRow[]): number {
  const plain = rows.filter(({ cells }) => !COMMENT.test(cells[0]));
  const width = mode(plain.map(({ cells }) => cells.length));
  const count = rows.findIndex(({ cells }) =>
    !COMMENT.test(cells[0]) || (cells.length === width && !/^\W+ /.test(cells[0]))
  );
  if (count <= 0) return 0;
  const below = rowCells(rows.slice(count));
  const namesColumns = rows[count - 1].filled === width && !isHeader(below[0], below.slice(1));
  return namesColumns && width > 1 ? count - 1 : count;
}

/** Whether the first row is X1, X2 and so on, above the real names. */
function isPlaceholders([first, second, ...below]: readonly SampleRow[]): boolean {
  const numbered = first.cells.filter((cell) => /^(x|v|var|col|column) ?\d+$/i.test(cell));
  return numbered.length >= first.cells.length / 2 && second?.filled >= first.filled &&
    new Set(second.cells).size === second.cells.length &&
    isSecondHeader(second.cells, rowCells(below));
}

/** How many rows at the top are titles: sparser than a header that follows them. */
export function countTitles(rows: readonly SampleRow[]): number {
  if (isPlaceholders(rows)) return 1;
  const fullest = Math.max(...rows.map((row) => row.filled));
  for (let count = 1, widest = 0; count < Math.min(rows.length, MAX_TITLES); count++) {
    widest = Math.max(widest, rows[count - 1].filled);
    const { cells, filled, afterBlank } = rows[count];
    if (widest >= fullest) break;
    if (filled <= widest || filled < fullest - 1) continue;
    const below = rowCells(rows.slice(count + 1));
    if (below.length === 0) return 0;
    if (!isHeader(cells, below)) {
      const isSentence = ({ cells }: SampleRow): boolean =>
        cells.length === 1 && / \p{L}/u.test(cells[0]);
      return filled > 2 && rows.slice(0, count).every(isSentence) ? count : 0;
    }
    // `,name` above two columns is the header of a table with an index.
    const single = widest === 1 && (rows[0].cells[0] !== "" || filled > 2);
    const sparse = widest <= Math.ceil(filled / 2) && hasNameAboveNumbers(cells, below);
    return single || sparse || afterBlank ? count : 0;
  }
  return 0;
}

/** Below opening comments, `#1` is a comment too, unless the first column holds such text. */
export function commentPrefix(comment: SampleRow, data: readonly SampleRow[]): string {
  const mark = comment.cells[0].match(COMMENT)![0].trim();
  const others = data.map(({ cells }) => cells[0]).filter((cell) => !cell.startsWith(mark));
  return others.every((cell) => isNumber(cell) || isMissingMarker(cell)) ? mark : `${mark} `;
}
