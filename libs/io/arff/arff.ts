import { z } from "zod";
import { defineReader, type Reader } from "@perspec/plugin";
import { decodeHead } from "../text/encoding.ts";
import { encodingOption } from "../text/encoding_option.ts";

const options = z.strictObject({ encoding: encodingOption });

/** Reads Weka's attribute-relation file format. */
export const arff: Reader<"arff", typeof options> = defineReader({
  name: "arff",
  description: "Weka's ARFF, with dense or sparse rows.",
  options,
  extensions: [".arff"],
  recognise(head) {
    const lines = decodeHead(head).split(/[\r\n]+/).map((line) => line.trim());
    return /^@relation\s/i.test(lines.find((line) => line && !line.startsWith("%")) ?? "");
  },
  async read(file, options, context) {
    const { read } = await import("./read.ts");
    return read(file, options, context);
  },
  async *stream(file, options, context) {
    const { stream } = await import("./read.ts");
    yield* stream(file, options, context);
  },
});
