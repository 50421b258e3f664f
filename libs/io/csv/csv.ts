import { defineReader, type Reader } from "@perspec/plugin";
import { onDemand } from "../on_demand.ts";
import { csvOptions } from "./options.ts";

/** Reads delimited text as people save it. */
export const csv: Reader<"csv", typeof csvOptions> = defineReader({
  name: "csv",
  description: "Delimited text, such as CSV or TSV. What is not given is detected.",
  options: csvOptions,
  extensions: [".csv", ".tsv", ".tab", ".psv"],
  ...onDemand(() => import("./read.ts")),
});
