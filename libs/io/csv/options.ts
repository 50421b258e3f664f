import { z } from "zod";
import { encodingOption } from "../text/encoding_option.ts";

const markers = z.array(z.union([z.string(), z.number()]));

/** The options of every format that is a grid of untyped cells. */
export const gridOptions = {
  header: z.boolean().optional()
    .describe("Whether the first row holds the column names. Default: detected."),
  names: z.array(z.string().min(1)).min(1).optional()
    .describe("The column names, instead of the header's or of _c0, _c1 and so on."),
  decimal: z.enum([".", ","]).optional().describe("The decimal mark. Default: detected."),
  skipRows: z.int().min(0).optional()
    .describe("How many lines to skip at the top. Default: titles and comments."),
  missing: z.union([markers, z.record(z.string(), markers)]).optional().describe(
    "The cells that count as missing besides empty ones: a list, or a list per column. " +
      "Default: NA, null, ? and the like.",
  ),
  types: z.record(z.string(), z.enum(["number", "text", "boolean"])).optional()
    .describe("The type of each named column. Default: detected."),
};

export const csvOptions = z.strictObject({
  delimiter: z.string().max(20).regex(
    /^[^\r\n"]+$/,
    "A delimiter is some text without a quote or line break",
  )
    .optional().describe("What separates cells; a space stands for any run of spaces and tabs."),
  ...gridOptions,
  encoding: encodingOption,
  quote: z.enum(['"', "'", ""]).optional()
    .describe("What encloses a cell that holds delimiters; empty for nothing. Default: detected."),
  escape: z.enum(['"', "'", "\\"]).optional()
    .describe("What stands before a quote within quotes. Default: detected."),
  comment: z.string().max(20).regex(/^[^\r\n]*$/, "A comment mark has no line break").optional()
    .describe("Lines that start with this are skipped; empty for none. Default: detected."),
  ragged: z.enum(["error", "pad", "skip"]).default("error").describe(
    "What to do with a row of the wrong length: reject it, fill up a short one with missing " +
      "values, or leave it out.",
  ),
});

export type CsvOptions = z.output<typeof csvOptions>;
