import { formatFigure } from "@perspec/statistics";
import type { Cell } from "@perspec/table";
import unicode from "./load_unicode.cjs";

export const MAX_ENTRIES_SHOWN = 40;

/** Text from a user's file, with no control character left for the terminal to act on. */
export function stripControlCharacters(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => control === "\n" ? "↵" : control === "\t" ? " " : "�",
  );
}

/** Latin, Greek and Cyrillic letters and the signs that we print, which all take one column. */
const NARROW = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482–—‘’“”•…←→↵−≤≥─-▟●○◆]*$/;

/** How many columns a text takes. */
export function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : unicode.stringWidth()(text);
}

function graphemesOf(text: string): Iterable<string> {
  if (NARROW.test(text)) return text;
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

/** A text cut to a width, with an ellipsis if anything is lost. */
export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "", used = 0;
  for (const grapheme of graphemesOf(text)) {
    if ((used += widthOf(grapheme)) >= width) break;
    kept += grapheme;
  }
  return `${kept}…`;
}

/** Pieces set side by side, on as many lines as they need. Later lines are indented. */
export function flow(pieces: readonly string[], width: number, indent = "", gap = " "): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const joined = `${lines.at(-1)}${gap}${piece}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(lines.length > 0 ? indent + piece : piece);
  }
  return lines;
}

/** A paragraph broken at its spaces, and anywhere in a script that has none. */
export function wrap(text: string, width: number, indent = ""): string[] {
  const plain = stripControlCharacters(text);
  if (NARROW.test(plain)) return flow(plain.split(" "), width, indent);
  const [margin] = plain.match(/^ */)!;
  const room = Math.max(width - Math.max(indent.length, margin.length), 2);
  return unicode.wrapAnsi()(plain, room, { hard: true }).split("\n")
    .map((line, i) => (i > 0 ? indent : margin) + line);
}

/** A paragraph with every line indented by so many columns. */
export function indented(text: string, width: number, margin: number): string[] {
  return wrap(text, width - margin).map((line) => " ".repeat(margin) + line);
}

/** A number with no more digits than a reader wants. */
export function shortNumber(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

/** A score, or a dash where there is none. */
export function figure(value: number | null | undefined): string {
  return typeof value === "number" ? formatFigure(value) : "-";
}

/** A vector of this width, of which the first few entries are given or shown. */
export function showVector(entries: readonly number[], width = entries.length): string {
  const shown = entries.slice(0, MAX_ENTRIES_SHOWN).map(shortNumber);
  return `[${[...shown, ...width > shown.length ? ["…"] : []].join(", ")}]`;
}

/** A cell as a table shows it. */
export function showCell(cell: Cell): string {
  if (Array.isArray(cell)) return showVector(cell);
  return typeof cell === "number" ? shortNumber(cell) : String(cell ?? "");
}
