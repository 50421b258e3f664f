import { listed, quoted, suggestName, UserError } from "@perspec/diagnostics";
import type { InputFile, ReadContext } from "@perspec/plugin";
import { type Grid, openGrid } from "../csv/grid.ts";
import type { CsvOptions } from "../csv/options.ts";
import { Findings } from "../findings.ts";
import { decode, headOf } from "../text/bytes.ts";
import { sheetText } from "./sheet_text.ts";
import { openWorkbook, type Sheet, type Workbook } from "./workbook.ts";

const DIALECT = { delimiter: ",", quote: '"', escape: '"', sheet: true };

function namedSheet({ sheets }: Workbook, wanted: string | number): Sheet {
  const sheet = sheets.find(({ name }) => name === String(wanted)) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  throw new UserError({
    message: `There is no sheet ${quoted(wanted)}`,
    hint: suggestName(String(wanted), sheets.map(({ name }) => name)),
    option: ["sheet"],
  });
}

/** The first visible sheet that is not far smaller than another, as a page of notes is. */
async function likeliestSheet(book: Workbook): Promise<Sheet> {
  const visible = book.sheets.filter(({ hidden }) => !hidden);
  if (visible.length < 2) return visible[0] ?? book.sheets[0];
  const sizes: number[] = [];
  for (const sheet of visible) {
    const head = decode(await headOf(sheetText(book, sheet, new Findings()).chunks(), 2 ** 14));
    const rows = head.replace(/"[^"]*"/g, "x").split("\n").filter((row) => /[^,],+[^,]/.test(row));
    sizes.push(Math.min(rows.length, 40));
  }
  return visible[sizes.findIndex((size) => 2 * size >= Math.max(...sizes))];
}

/** The grid of a workbook's sheet, and the sheet's name. */
export async function openSheet(
  file: InputFile,
  { sheet: wanted, ...options }: Omit<CsvOptions, "ragged"> & { sheet?: string | number },
  context: ReadContext,
): Promise<[Grid, string]> {
  const book = await openWorkbook(file);
  const sheet = wanted === undefined ? await likeliestSheet(book) : namedSheet(book, wanted);
  const findings = new Findings();
  const others = book.sheets.filter((other) => other !== sheet).map(({ name }) => quoted(name));
  if (wanted === undefined && others.length > 0) {
    findings.note(`Read the sheet ${quoted(sheet.name)}; sheet can choose ${listed(others)}.`);
  }
  // A sheet does not store the empty cells at the end of a row.
  const padded = { ...options, ragged: "pad" } as const;
  const text = sheetText(book, sheet, findings, options.decimal);
  return [await openGrid(text, padded, context, findings, DIALECT), sheet.name];
}
