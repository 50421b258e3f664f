import {
  formatLocation,
  type Location,
  type Note,
  type Notice,
  type Problem,
  type Warning,
} from "@perspec/diagnostics";
import { stderr, type Style } from "./streams.ts";
import { displayWidth, stripControlCharacters, wrap } from "./text.ts";

/** The source line with a caret under the location. A long line is shown from near the caret. */
function excerptLines({ line, column = 1, excerpt }: Location, style: Style): string[] {
  if (!excerpt) return [];
  const gutter = ` ${line} | `;
  const available = Math.max(stderr.width - gutter.length, 20);
  const start = column + excerpt.length > available
    ? Math.max(0, column - Math.floor(available / 2))
    : 0;
  const shown = (from: number, to: number): string =>
    stripControlCharacters(excerpt.text.slice(from, to));
  const offset = displayWidth(shown(start, column - 1));
  const length = displayWidth(
    shown(column - 1, Math.min(column - 1 + excerpt.length, start + available)),
  );
  return [
    stderr.paint("dim", gutter) + shown(start, start + available),
    stderr.paint("dim", "| ".padStart(gutter.length)) + " ".repeat(offset) +
    stderr.paint(style, "^".repeat(Math.max(length, 1))),
  ];
}

/** Wraps a message on a terminal. Elsewhere it stays on one line, for `grep`. */
function paragraph(text: string): string[] {
  return text.split("\n").flatMap((line) =>
    stderr.isTerminal ? wrap(line, stderr.width, "  ") : stripControlCharacters(line)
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

export function printWarning(warning: Warning): void {
  printMessage("warning", "yellow", warning);
}

export function printNote(note: Note | string): void {
  printMessage("note", "dim", typeof note === "string" ? { message: note } : note);
}

export function printNotice(notice: Notice): void {
  if (notice.severity === "note") printNote(notice);
  else printWarning(notice);
}
