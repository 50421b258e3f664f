// deno.json maps this to the ES build, which loads in a quarter of the time of the CommonJS one.
// @ts-types="npm:yaml"
import { Composer, type CST, type ErrorCode, Lexer, Parser, type YAMLError } from "yaml";
import { type Problem, UserError } from "@perspec/diagnostics";
import { LIMITS } from "./limits.ts";
import type { Node } from "./node.ts";
import type { Locator } from "./source.ts";
import { tooDeep, TreeBuilder } from "./yaml_tree.ts";

const INDENT_HINT = "Indent the entries of one list or mapping alike, and close every [ and {.";
const QUOTE_HINT = "Put text that holds such characters in quotes.";

/** Clearer messages for the parser's most common errors. */
const SYNTAX: Partial<Record<ErrorCode, Partial<Problem>>> = {
  TAB_AS_INDENT: { message: "YAML cannot be indented with tabs", hint: "Use spaces." },
  BAD_INDENT: { hint: INDENT_HINT },
  BLOCK_AS_IMPLICIT_KEY: {
    message: "A second key follows before this value has ended",
    hint: "Check the next line's indentation. Write options on one line as name: { key: value }.",
  },
  MULTILINE_IMPLICIT_KEY: {
    message: "This is not a key with its value",
    hint: "Write key: value, with a space after the colon.",
  },
  BAD_DQ_ESCAPE: { hint: "Use single quotes, within which a backslash is an ordinary character." },
  BAD_SCALAR_START: { hint: QUOTE_HINT },
  TAG_RESOLVE_FAILED: { hint: QUOTE_HINT },
  UNEXPECTED_TOKEN: { hint: INDENT_HINT },
};

/** The parser's tokens. It is stopped at the limit, before recursion can exhaust the stack. */
function* tokenize(text: string, locator: Locator): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // Besides the collections, the stack holds the document and the current scalar.
    if (parser.stack.length > LIMITS.depth + 2) {
      throw tooDeep(locator(parser.offset - lexeme.length, parser.offset));
    }
  }
  yield* parser.end();
}

function syntaxProblem({ code, message, pos }: YAMLError, locator: Locator): Problem {
  return {
    code: "yaml-syntax",
    data: { kind: code },
    message,
    ...SYNTAX[code],
    location: locator(...pos),
  };
}

/** The tree of a YAML text. Only the first syntax error is reported: the others mostly follow from it. */
export function parseYaml(text: string, locator: Locator): { root: Node; problems: Problem[] } {
  const composer = new Composer({ schema: "core", uniqueKeys: false, resolveKnownTags: false });
  const [document, ...others] = composer.compose(tokenize(text, locator), true, text.length);
  const unknownTags = document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED");
  const [error] = [...document.errors, ...unknownTags].sort((a, b) => a.pos[0] - b.pos[0]);
  if (error) throw new UserError(syntaxProblem(error, locator));
  const second = others.find(({ contents }) => contents && contents.range[1] > contents.range[0]);
  if (second) {
    throw new UserError({
      code: "multiple-documents",
      message: "A second YAML document starts here",
      hint: "Keep one experiment to a file.",
      location: locator(second.range[0], second.range[1]),
    });
  }
  const builder = new TreeBuilder(locator);
  return { root: builder.build(document.contents), problems: builder.problems };
}
