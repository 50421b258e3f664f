/** `LIKE`, and the functions that take a regular expression. */
import { counted, quoted } from "@perspec/diagnostics";
import { expressionError } from "../errors.ts";
import type { SqlFunction, SqlFunctions } from "../expression.ts";
import { requireTextFits } from "../limits.ts";
import { invalidRegex } from "../regex/java_syntax.ts";
import { compileRegex, type Regex, splitByRegex } from "../regex/regex.ts";
import { infix } from "./sql_text.ts";

const ANY_ONE = Symbol("_");
const ANY_RUN = Symbol("%");

function likeTokens(pattern: string): (string | symbol)[] {
  return (pattern.match(/\\?[^]/gu) ?? []).map((token) => {
    if (token[0] !== "\\") return token === "_" ? ANY_ONE : token === "%" ? ANY_RUN : token;
    if (/^\\[_%\\]$/.test(token)) return token[1];
    const message = `In the pattern ${quoted(pattern)}, a backslash must precede _, % or another`;
    throw expressionError("invalid-pattern", undefined, message, {
      hint: "For a regular expression, use RLIKE.",
    });
  });
}

/** Only the latest `%` is ever retried, so the time is at most the product of the lengths. */
function matchesLike(text: string, tokens: readonly (string | symbol)[]): boolean {
  const characters = Array.from(text);
  let [at, next, retryAt, retryNext] = [0, 0, 0, -1];
  while (at < characters.length) {
    if (tokens[next] === ANY_RUN) [retryAt, retryNext] = [at, ++next];
    else if (tokens[next] === ANY_ONE || tokens[next] === characters[at]) {
      [at, next] = [at + 1, next + 1];
    } else if (retryNext >= 0) [at, next] = [++retryAt, retryNext];
    else return false;
  }
  return tokens.slice(next).every((token) => token === ANY_RUN);
}

function like(operator: string, normalize: (text: string) => string): SqlFunction {
  return {
    parameters: ["printable", "constant text"],
    returns: "boolean",
    compile(pattern: string) {
      const tokens = likeTokens(normalize(pattern));
      return (text: string) => matchesLike(normalize(text), tokens);
    },
    sql: infix(operator),
  };
}

/** Compiles a pattern that must have the group of this number. */
function regexWithGroup(pattern: string, index: number): Regex {
  const regex = compileRegex(pattern);
  const { groupCount } = regex;
  if (index >= 0 && index <= groupCount) return regex;
  const hint = "Put the wanted part in round brackets, or ask for group 0, the whole match.";
  throw invalidRegex(pattern, `has ${counted(groupCount, "group")}, so no group ${index}`, hint);
}

/** Java's syntax: `$1` is a group, and a backslash makes the next character literal. */
function replacementParts(replacement: string): (string | number)[] {
  return (replacement.match(/\\[^]|\$\d|[^\\$]+|[^]/g) ?? []).map((token) => {
    if (token !== "$" && token !== "\\") {
      return token[0] === "$" ? Number(token[1]) : token.replace(/^\\/, "");
    }
    const message = `The replacement ${quoted(replacement)} has a stray ${token}`;
    throw expressionError("invalid-pattern", undefined, message, {
      hint: `Write $1 to $9 for a group, or r'\\${token}' for the sign itself.`,
    });
  });
}

function replacer(pattern: string, replacement: string): (text: string) => string {
  const parts = replacementParts(replacement);
  const groups = parts.filter((part) => typeof part === "number");
  const regex = regexWithGroup(pattern, Math.max(0, ...groups));
  return (text) => {
    let [result, from] = ["", 0];
    regex.scan(text, (start, end, group) => {
      result += text.slice(from, start);
      for (const part of parts) result += typeof part === "string" ? part : group(part);
      requireTextFits(result.length);
      from = end;
    });
    return result + text.slice(from);
  };
}

function extractor(pattern: string, index: number): (text: string) => string {
  const regex = regexWithGroup(pattern, index);
  return (text) => {
    let found = "";
    regex.scan(text, (_start, _end, group) => {
      found = group(index);
      return false;
    });
    return found;
  };
}

function matchCounter(pattern: string): (text: string) => number {
  const regex = compileRegex(pattern);
  return (text) => {
    let matches = 0;
    regex.scan(text, () => matches++);
    return matches;
  };
}

function splitter(pattern: string): (text: string) => string[] {
  const regex = compileRegex(pattern);
  return (text) => pattern === "" && text !== "" ? Array.from(text) : splitByRegex(text, regex);
}

export const PATTERN_FUNCTIONS: SqlFunctions = {
  like: like("LIKE", (text) => text),
  ilike: like("ILIKE", (text) => text.toLowerCase()),
  rlike: {
    parameters: ["printable", "constant text"],
    returns: "boolean",
    compile: (pattern: string) => compileRegex(pattern).test,
  },
  regexp_count: {
    parameters: ["printable", "constant text"],
    returns: "number",
    compile: matchCounter,
  },
  regexp_extract: {
    parameters: ["printable", "constant text", "constant integer"],
    defaults: [1],
    returns: "text",
    compile: extractor,
  },
  regexp_replace: {
    parameters: ["printable", "constant text", "constant text"],
    returns: "text",
    compile: replacer,
  },
  // There are no arrays, so these stand for split(text, pattern)[i] and size(split(text, pattern)).
  "split item": {
    parameters: ["printable", "constant text", "integer"],
    returns: "text",
    compile(pattern: string) {
      const split = splitter(pattern);
      return (text: string, _pattern: string, index: number) => split(text)[index] ?? null;
    },
    failure: "none",
    sql: (text, pattern, index) => `get(split(${text}, ${pattern}), ${index})`,
  },
  "split size": {
    parameters: ["printable", "constant text"],
    returns: "number",
    compile(pattern: string) {
      const split = splitter(pattern);
      return (text: string) => split(text).length;
    },
    sql: (text, pattern) => `array_size(split(${text}, ${pattern}))`,
  },
};
