import { z } from "zod";
import { defineReader, type Reader } from "@perspec/plugin";
import { encodingOption } from "../text/encoding_option.ts";

const options = z.strictObject({
  column: z.string().min(1).optional().describe("The name of the one column. Default: value."),
  wholeText: z.boolean().optional().describe("Makes a row of each file, and not of each line."),
  encoding: encodingOption,
});

export type PlainTextOptions = z.output<typeof options>;

/** Spark's `text` source. */
export const plainText: Reader<"text", typeof options> = defineReader({
  name: "text",
  description: "Plain text: a row for each line, or for each file. It is never detected.",
  options,
  async read(file, options, context) {
    const { read } = await import("./read.ts");
    return read(file, options, context);
  },
  async *stream(file, options, context) {
    const { stream } = await import("./read.ts");
    yield* stream(file, options, context);
  },
});
