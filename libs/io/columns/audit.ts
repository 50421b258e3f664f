import { formatLocation, quoted, type Warning } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import { type Field, type TextColumn, textsOf } from "@perspec/table";
import { type DecimalMark, isGap, numberIn } from "./spelling.ts";

const ROWS_SAMPLED = 1000;
/** Beyond this many distinct texts a column holds ids or prose, not categories. */
const MAX_CATEGORIES = 1000;
/** A number with a currency, a unit, or an accountant's sign: `$5`, `12 kg`, `(3.5)`, `3.5-`. */
const AMOUNT =
  /^[-+(]?(\p{Sc} ?-?\d[\d.,\s]*\)?|\d[\d.,\s]*([%\p{Sc}]\)?|[-)]|(?<=\s)[a-z]{1,2}))$/u;
const TOTAL = /^((grand |sous-|sub)?total(s|es)?( général| general)?|合计|总计)\s?:?$/i;

/** The first cell that keeps a column of mostly numbers or amounts from being numeric. */
function findNotNumber(
  { codes, dictionary }: TextColumn,
  mark: DecimalMark,
): { row: number; text: string; share: number } | undefined {
  const known = new Map<number, "number" | "amount" | "gap" | "text">([[-1, "gap"]]);
  const kindOf = (code: number): string => {
    if (known.has(code)) return known.get(code)!;
    const text = dictionary.at(code)!;
    const other = isGap(text) ? "gap" : AMOUNT.test(text) ? "amount" : "text";
    const kind = Number.isNaN(numberIn(text, mark)) ? other : "number";
    if (known.size < ROWS_SAMPLED) known.set(code, kind);
    return kind;
  };
  let numbers = 0, texts = 0;
  const step = Math.ceil(codes.length / ROWS_SAMPLED);
  for (let row = 0; row < codes.length; row += step) {
    const kind = kindOf(codes[row]);
    if (kind === "text") texts++;
    else if (kind !== "gap") numbers++;
  }
  if (numbers === 0 || numbers < texts) return undefined;
  for (let row = 0; row < codes.length; row++) {
    const kind = kindOf(codes[row]);
    if (kind === "number" || kind === "gap") continue;
    const share = texts <= 1 ? 1 : numbers / (numbers + texts);
    return { row, text: dictionary.at(codes[row])!, share };
  }
  return undefined;
}

function findLookalikes({ dictionary }: TextColumn): [string, string] | undefined {
  if (dictionary.length > MAX_CATEGORIES) return undefined;
  const seen = new Map<string, string>();
  for (const text of textsOf(dictionary)) {
    const plain = /[^ -~]/.test(text) ? text.normalize("NFKC") : text;
    const key = plain.trim().toLowerCase();
    if (seen.has(key)) return [seen.get(key)!, text];
    seen.set(key, text);
  }
  return undefined;
}

function endsInTotal({ codes, dictionary }: TextColumn): boolean {
  const last = codes[codes.length - 1];
  return last >= 0 && TOTAL.test(dictionary.at(last)!) &&
    (codes as Int32Array).indexOf(last) === codes.length - 1;
}

/** The dataset with what looks like a slip in its text columns pointed out. */
export function audit(dataset: Dataset): Dataset {
  const { table, locate } = dataset;
  const warnings: Warning[] = [...dataset.warnings];
  const warn = (code: string, message: string): void => void warnings.push({ code, message });
  const schema = dataset.schema.map((field): Field => {
    if (field.type !== "text") return field;
    const column = table.column(field.name, "text");
    const name = quoted(field.name);
    const at = (row: number): string => formatLocation(locate(table.rowIds[row], field.name));
    const twins = findLookalikes(column)?.map(quoted);
    if (twins) {
      warn(
        "similar-categories",
        `In column ${name}, ${twins.join(" and ")} differ only in letter case, spacing or form, ` +
          "and count as two values. If they are one, spell them alike.",
      );
    }
    if (endsInTotal(column)) {
      const where = at(table.rows - 1);
      warn("total-row", `${where}: the last row looks like a total. If it is one, remove it.`);
    }
    const odd = findNotNumber(column, dataset.detected.decimal === "," ? "," : ".");
    if (!odd) return field;
    if (odd.share >= 0.8 && !field.missingMarkers?.includes("")) {
      warn(
        "not-a-number",
        `${at(odd.row)}: column ${name} is read as text, because ${quoted(odd.text)} is not a ` +
          "number. Correct such cells, list them under missing, or declare the column under types.",
      );
    }
    return { ...field, notNumber: { row: table.rowIds[odd.row], text: odd.text } };
  });
  return { ...dataset, schema, warnings };
}
