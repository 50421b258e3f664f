import { z } from "zod";
import { defineReader, type Reader } from "@perspec/plugin";
import { columnsOption } from "../columns/columns_option.ts";
import { decodeHead } from "../text/encoding.ts";
import { encodingOption } from "../text/encoding_option.ts";

const options = z.strictObject({ columns: columnsOption, encoding: encodingOption });

/** Reads JSON Lines, or one JSON array of objects. */
export const jsonl: Reader<"jsonl", typeof options> = defineReader({
  name: "jsonl",
  description: "JSON Lines: one object a row. One array of objects is read too.",
  options,
  extensions: [".jsonl", ".ndjson", ".json"],
  recognise: (head) => /^\s*(\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:/.test(decodeHead(head)),
  async read(file, options, context) {
    const { read } = await import("./read.ts");
    return read(file, options, context);
  },
  async *stream(file, options, context) {
    const { stream } = await import("./read.ts");
    yield* stream(file, options, context);
  },
});
