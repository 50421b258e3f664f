import { defineReader, type Reader } from "@perspec/plugin";
import { csvOptions } from "./options.ts";

/** Reads delimited text as people save it. */
export const csv: Reader<"csv", typeof csvOptions> = defineReader({
  name: "csv",
  description: "Delimited text, such as CSV or TSV. What is not given is detected.",
  options: csvOptions,
  extensions: [".csv", ".tsv", ".tab", ".psv"],
  async read(file, options, context) {
    const { read } = await import("./read.ts");
    return read(file, options, context);
  },
  async *stream(file, options, context) {
    const { stream } = await import("./read.ts");
    yield* stream(file, options, context);
  },
});
