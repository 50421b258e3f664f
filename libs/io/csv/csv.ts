import { defineReader, type Reader } from "@perspec/plugin";
import { csvOptions } from "./options.ts";

/** Reads delimited text as people save it. Worker threads never read, so they never load how. */
export const csv: Reader<"csv", typeof csvOptions> = defineReader({
  name: "csv",
  description: "Delimited text, such as CSV or TSV. What is not given is detected.",
  options: csvOptions,
  extensions: [".csv", ".tsv", ".tab", ".psv"],

  read: async (...request) => (await import("./read.ts")).readCsv(...request),

  async *stream(...request) {
    yield* (await import("./read.ts")).streamCsv(...request);
  },
});
