import { grouped, quoted, type UserError, type Warning } from "@perspec/diagnostics";
import { expressionError } from "../errors.ts";
import { MAX_DEPTH, MAX_LENGTH, tooDeep } from "../limits.ts";
import type { Span, Syntax } from "./ast.ts";
import { parse as parseGrammar } from "./parser.generated.ts";

interface GrammarError {
  readonly location: { readonly start: { readonly offset: number } };
  readonly expected: readonly { type: string; text?: string; description?: string }[];
}

const TOKEN = /^([\p{L}\p{N}_]+|&&|.)/su;

/** Hints for the syntax of other languages, by the text at which parsing stops. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^&/, "Write AND."],
  [/^\|/, "Write OR."],
  [/^~/, "Write NOT."],
  [/^[\^*]/, "For a power, write pow(x, y). Functions such as count(*) are not supported."],
  [/^[“”‘’]/, "Use straight quotes: 'text'."],
  [/^[?:]|^if\b/i, "For a choice, write if(condition, a, b) or CASE WHEN ... END."],
  [/^\./, "Write a method as a function, such as lower(name), or as x IS NULL."],
  [/^over\b/i, "Window functions are not supported: an expression sees one row."],
  [/^as\b/i, "Name the result with the option as."],
];

function hintFor(before: string, rest: string, wantsOperator: boolean): string | undefined {
  if (/\binterval\s*$/i.test(before)) return "For an interval, use date_add or add_months.";
  const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1];
  if (hint || !wantsOperator || !/^[\p{L}\p{N}]/u.test(rest)) return hint;
  return "Put a column name with spaces or signs in backticks, as in `air time`.";
}

function syntaxError(text: string, { location, expected }: GrammarError): UserError {
  const start = location.start.offset;
  const rest = text.slice(start);
  const names = expected.map(({ text, description }) => description ?? text?.toUpperCase());
  const wantsOperator = names.includes("an operator");
  if (names.includes("a value") && /^['"`]/.test(rest) && !rest.startsWith("``")) {
    const span = { start, length: rest.length };
    return expressionError("expression-syntax", span, `This ${rest[0]} is never closed`, {
      hint: `Add a ${rest[0]} where it ends.`,
    });
  }
  const isOperator = /^(OR|AND|IS|NOT|BETWEEN|IN|[IR]?LIKE|REGEXP|\(|an operator)$/;
  const wanted = [...new Set(names)]
    .filter((name) => name && name !== "space" && !(wantsOperator && isOperator.test(name)))
    .map((name) => /^\W$/.test(name!) ? quoted(name) : name);
  const choices = [...wantsOperator ? ["an operator"] : [], ...wanted].join(" or ");
  const token = TOKEN.exec(rest)?.[0];
  const found = token === undefined ? "the expression ends" : `found ${quoted(token)}`;
  const last = Math.max(text.trimEnd().length - 1, 0);
  return expressionError(
    "expression-syntax",
    token === undefined ? { start: last, length: 1 } : { start, length: token.length },
    `Expected ${choices}, but ${found}`,
    { hint: hintFor(text.slice(0, start), rest, wantsOperator) },
  );
}

function droppedBackslash(text: string, span: Span): Warning {
  const escape = text.slice(span.start, span.start + span.length);
  return {
    code: "dropped-backslash",
    data: { subject: escape },
    message: `In quotes, ${escape} means just ${escape.slice(1)}, as in Spark SQL. ` +
      `To keep the backslash, write \\${escape} or a raw text, r'${escape}'.`,
    span,
  };
}

/** The syntax tree of an expression. Throws a `UserError` with the span at fault. */
export function parse(text: string, warn: (warning: Warning) => void): Syntax {
  if (text.length > MAX_LENGTH) {
    throw expressionError(
      "expression-too-large",
      { start: MAX_LENGTH, length: 1 },
      `The expression has ${grouped(text.length)} characters; the limit is ${grouped(MAX_LENGTH)}`,
      { hint: "Split it over several derive stages, or join a table of values with data.join." },
    );
  }
  try {
    return parseGrammar(text, {
      enter(depth: number, { start }: Span) {
        if (depth > MAX_DEPTH) throw tooDeep({ start, length: 1 });
      },
      dropBackslash: (span: Span) => warn(droppedBackslash(text, span)),
    });
  } catch (thrown) {
    throw thrown instanceof SyntaxError ? syntaxError(text, thrown as never) : thrown;
  }
}
