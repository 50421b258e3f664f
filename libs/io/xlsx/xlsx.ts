import { z } from "zod";
import { defineReader, type Reader, type ReadResult } from "@perspec/plugin";
import type { GridResult } from "../csv/load.ts";
import { gridOptions } from "../csv/options.ts";
import { isZip } from "../source/zip.ts";

const options = z.strictObject({
  sheet: z.union([z.string(), z.int().min(1)]).optional().describe(
    "The sheet's name, or its position from 1. Default: the first that holds a table.",
  ),
  ...gridOptions,
});

function withSheet({ index: _, detected, ...result }: GridResult, sheet: string): ReadResult {
  return { ...result, detected: { sheet, header: detected?.header, skipRows: detected?.skipRows } };
}

/** Reads one sheet of an Excel workbook. */
export const xlsx: Reader<"xlsx", typeof options> = defineReader({
  name: "xlsx",
  description: "One sheet of an Excel workbook.",
  options,
  extensions: [".xlsx", ".xlsm"],
  recognise: isZip,

  async read(file, given, context) {
    const { openSheet } = await import("./open_sheet.ts");
    const { loadGrid } = await import("../csv/load.ts");
    const [grid, sheet] = await openSheet(file, given, context);
    return withSheet(await loadGrid(grid), sheet);
  },

  async *stream(file, given, context) {
    const { openSheet } = await import("./open_sheet.ts");
    const { streamGrid } = await import("../csv/load.ts");
    const [grid, sheet] = await openSheet(file, given, context);
    for await (const batch of streamGrid(grid)) yield withSheet(batch, sheet);
  },
});
