import { quoted, suggestName, UserError } from "@perspec/diagnostics";
import type { ReadContext } from "@perspec/plugin";
import { decode, readHead } from "../text/bytes.ts";
import { SheetObservations, sheetText } from "./sheet_text.ts";
import type { Sheet, Workbook } from "./workbook.ts";

export function namedSheet({ sheets }: Workbook, wanted: string | number): Sheet {
  const sheet = sheets.find(({ name }) => name === String(wanted)) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  throw new UserError({
    code: "unknown-sheet",
    data: { sheet: wanted },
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
    const head = decode(
      await readHead(sheetText(book, sheet, new SheetObservations()).chunks(), 2 ** 14),
    );
    const rows = head.replace(/"[^"]*"/g, "x").split("\n").filter((row) => /[^,],+[^,]/.test(row));
    sizes.push(Math.min(rows.length, 40));
  }
  return visible[sizes.findIndex((size) => 2 * size >= Math.max(...sizes))];
}

/**
 * The sheet to read where none is named: the first that has the columns that are wanted, trying the
 * training data's sheet and then the likeliest before the others.
 */
export async function chooseSheet(
  book: Workbook,
  { like, label, reading }: ReadContext,
  columnsOf: (sheet: Sheet) => Promise<readonly string[]>,
): Promise<Sheet> {
  const visible = book.sheets.filter(({ hidden }) => !hidden);
  const trained = book.sheets.filter(({ name }) => name === reading?.sheet);
  const candidates = [...new Set([...trained, await likeliestSheet(book), ...visible])];
  const inputs = like?.map(({ name }) => name).filter((name) => name !== label);
  const wanted = inputs ?? (label === undefined ? [] : [label]);
  if (candidates.length === 1 || wanted.length === 0 || (like && !reading)) return candidates[0];
  for (const sheet of candidates) {
    const columns = await columnsOf(sheet).catch((error): string[] => {
      if (error instanceof UserError) return [];
      throw error;
    });
    if (wanted.every((name) => columns.includes(name))) return sheet;
  }
  return candidates[0];
}
