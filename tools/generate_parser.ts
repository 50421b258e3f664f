/** Writes the parser of expressions from its grammar. */
import { readFileSync } from "node:fs";
import peggy from "peggy";
import { keepGenerated } from "./generated.ts";

const FOLDER = "libs/stages/expressions/syntax";

const HEADER = `// Generated from grammar.peggy by "deno task parser". Do not edit.
// deno-fmt-ignore-file
// deno-lint-ignore-file
// @ts-nocheck
`;

const grammar = readFileSync(`${FOLDER}/grammar.peggy`, "utf8");
const parser = peggy.generate(grammar, { output: "source", format: "es" });
keepGenerated("parser", { [`${FOLDER}/parser.generated.ts`]: HEADER + parser });
