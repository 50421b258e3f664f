import { z } from "zod";
import { defineReader, type Reader } from "@perspec/plugin";
import { columnsChoice } from "../columns/choice.ts";
import { onDemand } from "../on_demand.ts";
import { roughText } from "../text/encoding.ts";
import { encodingOption } from "../text/encoding_option.ts";

const options = z.strictObject({ columns: columnsChoice, encoding: encodingOption });

/** Reads JSON Lines, or one JSON array of objects. */
export const jsonl: Reader<"jsonl", typeof options> = defineReader({
  name: "jsonl",
  description: "JSON Lines: one object a row. One array of objects is read too.",
  options,
  extensions: [".jsonl", ".ndjson", ".json"],
  recognise: (head) => /^\s*(\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:/.test(roughText(head)),
  ...onDemand(() => import("./read.ts")),
});
