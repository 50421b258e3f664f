import { formatLocation, type Location, type Warning } from "@perspec/diagnostics";
import { stderr, type Style } from "./streams.ts";
import { inert, widthOf, wrap } from "./text.ts";
import type { Problem } from "perspec";

/** The source line with a caret under the place. A long line is shown from near the caret. */
function excerptLines({ line, column = 1, excerpt }: Location, style: Style): string[] {
  if (!excerpt) return [];
  const gutter = ` ${line} | `;
  const room = Math.max(stderr.width - gutter.length, 20);
  const start = column + excerpt.length > room ? Math.max(0, column - Math.floor(room / 2)) : 0;
  const shown = (from: number, to: number): string => inert(excerpt.text.slice(from, to));
  const offset = widthOf(shown(start, column - 1));
  const length = widthOf(shown(column - 1, Math.min(column - 1 + excerpt.length, start + room)));
  return [
    stderr.paint("dim", gutter) + shown(start, start + room),
    stderr.paint("dim", "| ".padStart(gutter.length)) + " ".repeat(offset) +
    stderr.paint(style, "^".repeat(Math.max(length, 1))),
  ];
}

/** On a terminal, broken at spaces; elsewhere one line, for `grep`. */
function paragraph(text: string): string[] {
  return text.split("\n").flatMap((line) =>
    stderr.isTerminal ? wrap(line, stderr.width, "  ") : inert(line)
  );
}

function printMessage(
  word: string,
  style: Style,
  { message, hint, location }: Omit<Problem, "severity">,
): void {
  const [first, ...rest] = paragraph(
    `${location ? `${formatLocation(location)}: ` : ""}${word}: ${message}`,
  );
  stderr.print(
    first.replace(`${word}:`, stderr.paint(style, `${word}:`)),
    ...rest,
    ...location ? excerptLines(location, style) : [],
    ...hint ? paragraph(`  ${hint}`) : [],
  );
}

export function printProblem(problem: Problem): void {
  printMessage("error", "red", problem);
}

export function printWarning(warning: Warning & { readonly location?: Location }): void {
  printMessage("warning", "yellow", warning);
}

export function printNote(message: string): void {
  printMessage("note", "dim", { message });
}
