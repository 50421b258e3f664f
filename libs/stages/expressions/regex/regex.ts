/**
 * Regular expressions in Java's syntax, matched without backtracking.
 *
 * @module
 */
import type { RE2JS } from "re2js";
import { messageOf } from "@perspec/diagnostics";
import { memoize } from "../memoize.ts";
import { invalidRegex, javaToRe2 } from "./java_syntax.ts";

export interface Regex {
  readonly groupCount: number;
  /** Whether it matches anywhere in the text. */
  test(text: string): boolean;
  /** Visits the matches, left to right, until `visit` returns false. */
  scan(text: string, visit: MatchVisitor): void;
}

/** `group` gives a group's text, which is empty if the group took no part. */
type MatchVisitor = (start: number, end: number, group: (index: number) => string) => unknown;

/** One character or class, perhaps repeated. No engine backtracks on it. */
const SINGLE_CLASS = /^(?:\[[^[\]]+\]|\\[wWdDtn]|\\x[\da-f]{2}|[\w ,;:/#@-])\+?$/;

/** Bounds the work for each character of a text. */
const MAX_PROGRAM_SIZE = 20_000;

let re2: typeof RE2JS | undefined;

/** Loads the engine, which `regexOf` needs. */
export async function loadRegex(): Promise<void> {
  re2 ??= (await import("re2js")).RE2JS;
}

/** The platform's engine, which is many times as fast, for the patterns on which it is safe. */
function nativeRegex(source: string): Regex | undefined {
  if (!SINGLE_CLASS.test(source)) return undefined;
  let regex: RegExp;
  try {
    regex = new RegExp(source, "gu");
  } catch {
    return undefined;
  }
  return {
    groupCount: 0,
    test: (text) => text.search(regex) >= 0,
    scan(text, visit) {
      regex.lastIndex = 0;
      for (let match; (match = regex.exec(text));) {
        const [found] = match;
        if (visit(match.index, regex.lastIndex, () => found) === false) return;
      }
    },
  };
}

function linearRegex(source: string, pattern: string): Regex {
  if (!re2) throw new TypeError("Await the stage's load before using a regular expression");
  let regex: RE2JS;
  try {
    regex = re2.compile(source);
  } catch (thrown) {
    const cause = messageOf(thrown).replace(/^error parsing regexp: /, "").replace(/: `[^]*/, "");
    throw invalidRegex(pattern, `is not valid: ${cause}`, "Escape a sign that stands for itself.");
  }
  if (regex.programSize() > MAX_PROGRAM_SIZE) {
    throw invalidRegex(pattern, "is too large", "Use smaller counts of repetitions.");
  }
  return {
    groupCount: regex.groupCount(),
    test: (text) => regex.test(text),
    scan(text, visit) {
      const matcher = regex.matcher(text);
      const group = (index: number): string => matcher.group(index) ?? "";
      while (matcher.find()) if (visit(matcher.start(), matcher.end(), group) === false) return;
    },
  };
}

/** Compiles a pattern, or throws a `UserError`. */
export const regexOf: (pattern: string) => Regex = memoize((pattern) => {
  const source = javaToRe2(pattern);
  return nativeRegex(source) ?? linearRegex(source, pattern);
});

/** The texts between the matches, as Java's `split` with a limit of -1 gives them. */
export function splitByRegex(text: string, regex: Regex): string[] {
  const pieces: string[] = [];
  let from = 0;
  regex.scan(text, (start, end) => {
    if (end === 0) return;
    pieces.push(text.slice(from, start));
    from = end;
  });
  pieces.push(text.slice(from));
  return pieces;
}
