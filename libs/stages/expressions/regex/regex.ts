/**
 * Regular expressions in Java's syntax, matched without backtracking.
 *
 * @module
 */
import type { RE2JS } from "re2js";
import { messageOf } from "@perspec/diagnostics";
import { lazyImport } from "@perspec/plugin";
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
/** A class and then any run of another, or else one of a third: the patterns of words. */
const CLASS_THEN_RUN = /^(?:\[[^[\]]+\]){2}\*(?:\|\[[^[\]]+\])?$/;

/** Bounds the work for each character of a text. */
const MAX_PROGRAM_SIZE = 20_000;

const re2 = lazyImport("re2js", () => import("re2js"));

/** Loads the engine, which `compileRegex` needs. */
export function loadRegex(): Promise<void> {
  return re2.load();
}

/** The platform's engine, which is many times as fast, for the patterns on which it is safe. */
function nativeRegex(source: string): Regex | undefined {
  if (!SINGLE_CLASS.test(source) && !CLASS_THEN_RUN.test(source)) return undefined;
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
  const engine = re2.get().RE2JS;
  let regex: RE2JS;
  try {
    regex = engine.compile(source);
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
export function compileRegex(pattern: string): Regex {
  const source = javaToRe2(pattern);
  return nativeRegex(source) ?? linearRegex(source, pattern);
}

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
