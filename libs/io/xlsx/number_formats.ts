import type { ZipEntry } from "../source/zip.ts";
import { parseXml } from "./xml.ts";

/** What a number format makes of a cell's number. Scaling, as in `#,##0,"K"`, is only for show. */
export type NumberKind = "number" | "percent" | "date" | "duration";

/** The built-in formats of ECMA-376, 18.8.30, with those of East Asian and Thai versions. */
function builtInKind(id: number): NumberKind {
  if (id === 46 || id === 79) return "duration";
  if (id === 9 || id === 10) return "percent";
  const dates = [[14, 22], [27, 36], [45, 47], [50, 58], [71, 81]];
  return dates.some(([from, to]) => id >= from && id <= to) ? "date" : "number";
}

export function classifyFormat(code: string): NumberKind {
  const [section] = code.replace(/"[^"]*"|[\\_*]./g, "").split(";");
  if (/\[(h+|m+|s+)\]/i.test(section)) return "duration";
  const symbols = section.replace(/\[[^\]]*\]|General/gi, "");
  if (symbols.includes("%")) return "percent";
  // Beside places for digits, letters are a unit, as in `0.0,,M`; only seconds have decimals.
  const hasDigits = /[0#?]/.test(symbols.replace(/s[.,]0+/gi, "s"));
  return !hasDigits && /[dmyhs]/i.test(symbols) ? "date" : "number";
}

/** The kind of number that each cell style shows. */
export async function readStyles(file: string, entry?: ZipEntry): Promise<NumberKind[]> {
  const codes = new Map<string | undefined, string | undefined>();
  const kinds: NumberKind[] = [];
  let inCellStyles = false;
  await parseXml(file, entry, {
    open(name, attributes) {
      inCellStyles ||= name === "cellXfs";
      if (name !== "numFmt" && name !== "xf") return;
      const { numFmtId: id, formatCode } = attributes();
      const code = codes.get(id);
      if (name === "numFmt") codes.set(id, formatCode);
      else if (inCellStyles) {
        kinds.push(code === undefined ? builtInKind(Number(id)) : classifyFormat(code));
      }
    },
    close: (name) => void (inCellStyles &&= name !== "cellXfs"),
  });
  return kinds;
}
