/** `LIKE`, and the functions that take a regular expression. */
import { counted, quoted } from "@perspec/diagnostics";
import { expressionError } from "../errors.ts";
import type { SqlFunction, SqlFunctions } from "../expression.ts";
import { requireTextFits } from "../limits.ts";
import { memoize } from "../memoize.ts";
import { invalidRegex } from "../regex/java_syntax.ts";
import { regexOf, splitByRegex } from "../regex/regex.ts";
import { infix } from "./sql_text.ts";

const ANY_ONE = Symbol("_");
const ANY_RUN = Symbol("%");

const likeTokens = memoize((pattern) =>
  (pattern.match(/\\?[^]/gu) ?? []).map((token) => {
    if (token[0] !== "\\") return token === "_" ? ANY_ONE : token === "%" ? ANY_RUN : token;
    if (/^\\[_%\\]$/.test(token)) return token[1];
    const message = `In the pattern ${quoted(pattern)}, a backslash must precede _, % or another`;
    throw expressionError("invalid-pattern", undefined, message, {
      hint: "For a regular expression, use RLIKE.",
    });
  })
);

/** Only the latest `%` is ever retried, so the time is at most the product of the lengths. */
function like(text: string, pattern: string): boolean {
  const [signs, tokens] = [Array.from(text), likeTokens(pattern)];
  let [at, next, retryAt, retryNext] = [0, 0, 0, -1];
  while (at < signs.length) {
    if (tokens[next] === ANY_RUN) [retryAt, retryNext] = [at, ++next];
    else if (tokens[next] === ANY_ONE || tokens[next] === signs[at]) {
      [at, next] = [at + 1, next + 1];
    } else if (retryNext >= 0) [at, next] = [++retryAt, retryNext];
    else return false;
  }
  return tokens.slice(next).every((token) => token === ANY_RUN);
}

function requireGroup(pattern: string, index: number): void {
  const { groupCount } = regexOf(pattern);
  if (index >= 0 && index <= groupCount) return;
  const hint = "Put the wanted part in round brackets, or ask for group 0, the whole match.";
  throw invalidRegex(pattern, `has ${counted(groupCount, "group")}, so no group ${index}`, hint);
}

/** Java's syntax: `$1` is a group, and a backslash makes the next character literal. */
const replacementParts = memoize((replacement) =>
  (replacement.match(/\\[^]|\$\d|[^\\$]+|[^]/g) ?? []).map((token) => {
    if (token !== "$" && token !== "\\") {
      return token[0] === "$" ? Number(token[1]) : token.replace(/^\\/, "");
    }
    const message = `The replacement ${quoted(replacement)} has a stray ${token}`;
    throw expressionError("invalid-pattern", undefined, message, {
      hint: `Write $1 to $9 for a group, or r'\\${token}' for the sign itself.`,
    });
  })
);

function replace(text: string, pattern: string, replacement: string): string {
  const parts = replacementParts(replacement);
  let [result, from] = ["", 0];
  regexOf(pattern).scan(text, (start, end, group) => {
    result += text.slice(from, start);
    for (const part of parts) result += typeof part === "string" ? part : group(part);
    requireTextFits(result.length);
    from = end;
  });
  return result + text.slice(from);
}

function extract(text: string, pattern: string, index: number): string {
  let found = "";
  regexOf(pattern).scan(text, (_start, _end, group) => {
    found = group(index);
    return false;
  });
  return found;
}

function count(text: string, pattern: string): number {
  let matches = 0;
  regexOf(pattern).scan(text, () => matches++);
  return matches;
}

function split(text: string, pattern: string): string[] {
  return pattern === "" && text !== "" ? Array.from(text) : splitByRegex(text, regexOf(pattern));
}

const MATCHING = {
  parameters: ["printable", "constant text"],
  returns: "boolean",
  validate: regexOf,
} satisfies SqlFunction;

export const PATTERN_FUNCTIONS: SqlFunctions = {
  like: { ...MATCHING, validate: likeTokens, compute: like, sql: infix("LIKE") },
  ilike: {
    ...MATCHING,
    validate: likeTokens,
    compute: (text: string, pattern: string) => like(text.toLowerCase(), pattern.toLowerCase()),
    sql: infix("ILIKE"),
  },
  rlike: { ...MATCHING, compute: (text: string, pattern: string) => regexOf(pattern).test(text) },
  regexp_count: { ...MATCHING, returns: "number", compute: count },
  regexp_extract: {
    parameters: ["printable", "constant text", "constant integer"],
    defaults: [1],
    returns: "text",
    validate: requireGroup,
    compute: extract,
  },
  regexp_replace: {
    parameters: ["printable", "constant text", "constant text"],
    returns: "text",
    validate(pattern: string, replacement: string) {
      const groups = replacementParts(replacement).filter((part) => typeof part === "number");
      requireGroup(pattern, Math.max(0, ...groups));
    },
    compute: replace,
  },
  // There are no arrays, so these stand for split(text, pattern)[i] and size(split(text, pattern)).
  "split item": {
    parameters: ["printable", "constant text", "integer"],
    returns: "text",
    validate: regexOf,
    compute: (text: string, pattern: string, index: number) => split(text, pattern)[index] ?? null,
    failure: "none",
    sql: (text, pattern, index) => `get(split(${text}, ${pattern}), ${index})`,
  },
  "split size": {
    ...MATCHING,
    returns: "number",
    compute: (text: string, pattern: string) => split(text, pattern).length,
    sql: (text, pattern) => `array_size(split(${text}, ${pattern}))`,
  },
};
