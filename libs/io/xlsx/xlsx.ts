import { z } from "zod";
import { defineReader, type Reader } from "@perspec/plugin";
import { gridOptions } from "../csv/options.ts";
import { isZip } from "../text/bytes.ts";

const options = z.strictObject({
  sheet: z.union([z.string(), z.int().min(1)]).optional().describe(
    "The sheet's name, or its position from 1. Default: the first that holds a table with the label.",
  ),
  ...gridOptions,
});

/**
 * Reads one sheet of an Excel workbook. It parses the XML itself, because the maintained libraries
 * hold a whole workbook in memory, or drop its formulas, formats and merged cells.
 */
export const xlsx: Reader<"xlsx", typeof options> = defineReader({
  name: "xlsx",
  description: "One sheet of an Excel workbook.",
  options,
  extensions: [".xlsx", ".xlsm"],
  recognise: isZip,
  async read(file, options, context) {
    const { read } = await import("./read.ts");
    return read(file, options, context);
  },
  async *stream(file, options, context) {
    const { stream } = await import("./read.ts");
    yield* stream(file, options, context);
  },
});
