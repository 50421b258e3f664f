import { z } from "zod";
import { quoted, UserError } from "@perspec/diagnostics";
import { type CheckContext, columnOption } from "@perspec/plugin";
import { type Field, type Schema, withFields } from "@perspec/table";
import { type SplitOptions, termSplitter } from "./terms.ts";

const MAX_NGRAM = 20;
const ngram = z.int().min(1).max(MAX_NGRAM);

/** The options that say how a column's texts are split into terms. */
export const termOptions = z.strictObject({
  column: columnOption({ description: "The column of text.", types: ["text"] }),
  as: z.string().min(1).optional().describe("A name for the vectors. Default: replace the column."),
  lowercase: z.boolean().default(true).describe("Lower the case first."),
  pattern: z.string().max(10_000).optional().describe(
    "A regular expression for the gaps between words, such as '\\W+'. Default: each white-space " +
      "character, as in Spark's Tokenizer.",
  ),
  gaps: z.boolean().default(true).describe("If false, pattern matches the words, not the gaps."),
  minTokenLength: z.int().min(0).default(1).describe("With pattern: leave out shorter words."),
  analyzer: z.enum(["word", "char"]).default("word").describe(
    "With char, every character is a word. Use it with ngrams.",
  ),
  stopWords: z.union([z.boolean(), z.literal("english"), z.array(z.string())]).default(false)
    .describe("Words to leave out: a list, or true or english for Spark's English list."),
  caseSensitive: z.boolean().default(false).describe("Match the stop words' case too."),
  ngrams: z.union([ngram, z.array(ngram).min(1)]).default(1).describe(
    "How many words in a row make a term. [1, 2] gives both the words and their pairs.",
  ),
});

export type TermOptions = SplitOptions & { readonly column: string; readonly as?: string };

export function outputName({ as, column }: TermOptions): string {
  return as ?? column;
}

/** Reports an option that the others rule out. */
export function reportConflict(context: CheckContext, option: string, cause: string): void {
  context.error({
    code: "conflicting-options",
    data: { subject: option },
    message: `${option} has no effect ${cause}`,
    hint: "Remove it, or change the other option.",
    option: [option],
  });
}

function checkTermOptions(options: TermOptions, context: CheckContext): void {
  const { pattern, analyzer, gaps, minTokenLength } = options;
  if (pattern === undefined) {
    if (!gaps) reportConflict(context, "gaps", "without pattern");
    if (minTokenLength !== 1) reportConflict(context, "minTokenLength", "without pattern");
  } else if (analyzer === "char") reportConflict(context, "pattern", "with analyzer: char");
  try {
    termSplitter(options);
  } catch (thrown) {
    if (!(thrown instanceof UserError)) throw thrown;
    for (const problem of thrown.problems) context.error({ ...problem, option: ["pattern"] });
  }
}

/** Checks the options, and gives the schema with the vectors in it. */
export function withVectors(
  input: Schema,
  options: TermOptions,
  width: number | undefined,
  context: CheckContext,
): Schema {
  const { column } = options;
  checkTermOptions(options, context);
  if (input.find(({ name }) => name === column)?.empty) {
    context.error({
      code: "empty-column",
      data: { column },
      message: `The column ${quoted(column)} has no value in any row`,
      hint: "Name the column that holds the text.",
      option: ["column"],
    });
  }
  const field: Field = { name: outputName(options), type: "vector", from: [column] };
  return withFields(input, width === undefined ? field : { ...field, width });
}
