import { Buffer } from "node:buffer";
import { zipSync } from "fflate";

const codePages = new Map();

/** Every character of one or two bytes that the platform's decoder knows, with its bytes. */
function codePage(encoding) {
  const decoder = new TextDecoder(encoding);
  const page = new Map();
  for (let code = /gbk|big5|jis|euc/.test(encoding) ? 0xfefe : 0xff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    page.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return page;
}

export function encoded(text, encoding) {
  if (encoding === "utf-8" || encoding === "utf-16le") return Buffer.from(text, encoding);
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  if (!codePages.has(encoding)) codePages.set(encoding, codePage(encoding));
  return Uint8Array.from([...text].flatMap((character) => codePages.get(encoding).get(character)));
}

export function zipOf(files, level = 1) {
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return zipSync(Object.fromEntries(entries), { level, mtime: "2024-01-01" });
}

function cellXml(cell) {
  if (cell === null) return "<c/>";
  if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
  if (typeof cell === "boolean") return `<c t="b"><v>${Number(cell)}</v></c>`;
  const text = cell.replace?.(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return cell.xml ?? `<c t="inlineStr"><is><t>${text}</t></is></c>`;
}

/** The parts of a workbook of one sheet. A cell is a value, or `{ xml }`. */
export function workbookParts(rows) {
  const sheet = rows.map((cells) => `<row>${cells.map(cellXml).join("")}</row>`).join("");
  return {
    "xl/workbook.xml": '<workbook><sheets><sheet name="Data" r:id="a"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels":
      '<Relationships><Relationship Id="a" Type="x/worksheet" Target="a.xml"/></Relationships>',
    "xl/a.xml": `<worksheet><sheetData>${sheet}</sheetData></worksheet>`,
  };
}

export const workbookOf = (rows) => zipOf(workbookParts(rows));
