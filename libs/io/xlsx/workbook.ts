import { posix } from "node:path";
import { UserError } from "@perspec/diagnostics";
import type { InputFile } from "@perspec/plugin";
import { checkTableSize } from "../limits.ts";
import { zipEntries, type ZipEntry } from "../source/zip.ts";
import { type Attributes, parseXml } from "./xml.ts";

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  readonly entry: ZipEntry;
}

/** What all the sheets of a workbook refer to. */
export interface Workbook {
  readonly file: string;
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By a cell's style: whether it shows its number as a date or time. */
  readonly dateStyles: readonly boolean[];
  /** Days count from 1904, as on old Macs. */
  readonly from1904: boolean;
}

/** Characters that XML cannot hold are written as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

async function readStrings(file: string, entry?: ZipEntry): Promise<string[]> {
  checkTableSize(0, 4 * (entry?.size ?? 0), file);
  const strings: string[] = [];
  let text = "", inText = false, phonetic = false;
  await parseXml(file, entry, {
    open(name) {
      if (name === "si") text = "";
      phonetic ||= name === "rPh";
      inText = name === "t" && !phonetic;
    },
    text: (piece) => void (text += inText ? piece : ""),
    close(name) {
      inText = false;
      phonetic &&= name !== "rPh";
      if (name === "si") strings.push(unescaped(text));
    },
  });
  return strings;
}

function showsDate(id: number, code?: string): boolean {
  if (code !== undefined) return /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
  return [[14, 22], [27, 36], [45, 47], [50, 58]].some(([from, to]) => id >= from && id <= to);
}

async function readDateStyles(file: string, entry?: ZipEntry): Promise<boolean[]> {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  await parseXml(file, entry, {
    open(name, attributes) {
      inCellStyles ||= name === "cellXfs";
      if (name !== "numFmt" && name !== "xf") return;
      const { numFmtId: id, formatCode } = attributes();
      if (name === "numFmt") codes.set(id, formatCode);
      else if (inCellStyles) styles.push(showsDate(Number(id), codes.get(id)));
    },
    close: (name) => void (inCellStyles &&= name !== "cellXfs"),
  });
  return styles;
}

export async function openWorkbook(input: InputFile): Promise<Workbook> {
  const file = input.path;
  const entries = await zipEntries(input);
  const elements = async (path: string, wanted: string): Promise<Attributes[]> => {
    const found: Attributes[] = [];
    await parseXml(file, entries.get(path), {
      open: (name, attributes) => void (name === wanted && found.push(attributes())),
    });
    return found;
  };
  const links = await elements("xl/_rels/workbook.xml.rels", "Relationship");
  const part = (type: string, id?: string): ZipEntry | undefined => {
    const link = links.find(({ Type, Id }) => Type?.endsWith(`/${type}`) && (id ?? Id) === Id);
    return entries.get(posix.resolve("/xl", link?.Target ?? "").slice(1));
  };
  const sheets = (await elements("xl/workbook.xml", "sheet")).flatMap(
    ({ name = "", state, id }) => {
      const entry = part("worksheet", id);
      return entry ? { name, hidden: (state ?? "visible") !== "visible", entry } : [];
    },
  );
  if (sheets.length === 0) {
    throw new UserError({
      message: "This zip archive is no .xlsx workbook",
      hint: "Unpack it, or save the sheet as .xlsx or CSV.",
      location: { file },
    });
  }
  const [properties] = await elements("xl/workbook.xml", "workbookPr");
  return {
    file,
    sheets,
    strings: await readStrings(file, part("sharedStrings")),
    dateStyles: await readDateStyles(file, part("styles")),
    from1904: /^(1|true)$/.test(properties?.date1904 ?? ""),
  };
}
