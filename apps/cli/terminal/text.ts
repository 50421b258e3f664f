import { eastAsianWidth } from "get-east-asian-width";
import { formatFigure } from "@perspec/evaluation";
import type { Cell } from "@perspec/table";

export const MAX_ENTRIES_SHOWN = 40;

/** Text from a user's file, with no control character left to steer the terminal. */
export function inert(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => control === "\n" ? "↵" : control === "\t" ? " " : "�",
  );
}

function columnsOf(character: string): number {
  if (character <= "~") return 1;
  return /\p{Mn}/u.test(character) ? 0 : eastAsianWidth(character.codePointAt(0)!);
}

/** How many columns a text takes. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += columnsOf(character);
  return width;
}

/** A text cut to a width, with an ellipsis if anything is lost. */
export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  for (const character of text) {
    if (widthOf(kept + character) >= width) break;
    kept += character;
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

/** A paragraph broken at its spaces. */
export function wrap(text: string, width: number, indent = ""): string[] {
  return flow(inert(text).split(" "), width, indent);
}

/** A paragraph with every line set in by so many columns. */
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
