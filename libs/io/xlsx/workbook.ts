import { posix } from "node:path";
import { UserError } from "@perspec/diagnostics";
import type { InputFile } from "@perspec/plugin";
import { checkTableSize } from "../limits.ts";
import { rejectUnsupportedFormat } from "../source/unsupported_formats.ts";
import { zipEntries, type ZipEntry } from "../source/zip.ts";
import { decodePercentEscapes, isZip, readHead } from "../text/bytes.ts";
import { type NumberKind, readStyles } from "./number_formats.ts";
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
  /** By a cell's style. */
  readonly numberKinds: readonly NumberKind[];
  /** Its writer asks for all formulas to be calculated, so their stored values may be placeholders. */
  readonly needsCalculation: boolean;
  /** Days count from 1904, as on old Macs. */
  readonly from1904: boolean;
}

/** Characters that XML cannot hold are written as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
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

/** A part's name as it is compared: without regard to letter case or percent-encoding. */
function partKey(path: string): string {
  return posix.resolve("/", decodePercentEscapes(path.replaceAll("\\", "/"))).toLowerCase();
}

function isTrue(attribute?: string): boolean {
  return attribute === "1" || attribute === "true";
}

export async function openWorkbook(input: InputFile): Promise<Workbook> {
  const file = input.path;
  // An old workbook, or a web page, may have been given the name of a new one.
  const head = await readHead(input.chunks(), 512);
  if (!isZip(head)) rejectUnsupportedFormat(head, file);
  const entries = new Map(
    [...await zipEntries(input)].map(([name, entry]) => [partKey(name), entry]),
  );
  const elementsIn = async (path: string): Promise<(wanted: string) => Attributes[]> => {
    const found: [string, Attributes][] = [];
    checkTableSize(0, 16 * (entries.get(partKey(path))?.size ?? 0), file);
    await parseXml(file, entries.get(partKey(path)), {
      open: (name, attributes) => void found.push([name, attributes()]),
    });
    return (wanted) => found.filter(([name]) => name === wanted).map(([, element]) => element);
  };
  const main = (await elementsIn("_rels/.rels"))("Relationship")
    .find(({ Type }) => Type?.endsWith("/officeDocument"))?.Target ?? "xl/workbook.xml";
  const { dir, base } = posix.parse(partKey(main));
  const links = (await elementsIn(`${dir}/_rels/${base}.rels`))("Relationship");
  const part = (type: string, id?: string): ZipEntry | undefined => {
    const link = links.find(({ Type, Id }) => Type?.endsWith(`/${type}`) && (id ?? Id) === Id);
    return link && entries.get(partKey(posix.resolve(dir, link.Target ?? "")));
  };
  // The binary parts of .xlsb are not XML.
  const elements = await elementsIn(base.endsWith(".bin") ? "" : main);
  const sheets = elements("sheet").flatMap(({ name = "", state, id }) => {
    const entry = part("worksheet", id);
    return entry ? { name, hidden: (state ?? "visible") !== "visible", entry } : [];
  });
  if (sheets.length === 0) {
    throw new UserError({
      code: "unsupported-format",
      message: "This zip archive is no .xlsx workbook",
      hint: "Unpack it, or save the sheet as .xlsx or CSV.",
      location: { file },
    });
  }
  return {
    file,
    sheets,
    strings: await readStrings(file, part("sharedStrings")),
    numberKinds: await readStyles(file, part("styles")),
    needsCalculation: isTrue(elements("calcPr")[0]?.fullCalcOnLoad),
    from1904: isTrue(elements("workbookPr")[0]?.date1904),
  };
}
