/** Turns the cells of a column into numbers by a function of their text. */
import type { Notice } from "@perspec/diagnostics";
import type { Column, Dictionary, TextColumn } from "@perspec/table";
import { formatNumber } from "../functions/casts.ts";

/** Marks a text that has not been parsed yet. */
const PENDING = Infinity;
/** A smaller dictionary is quick to parse again. */
const MIN_CACHED_TEXTS = 1000;

/** A column as text, as `CAST(column AS STRING)` gives it. */
export function asTexts(column: Column): TextColumn {
  if (column.type === "text") return column;
  const codeByValue = new Map<number, number>();
  const codes = Int32Array.from(
    (column as Exclude<Column, { type: "text" | "vector" }>).values,
    (value) => {
      if (Number.isNaN(value)) return -1;
      if (!codeByValue.has(value)) codeByValue.set(value, codeByValue.size);
      return codeByValue.get(value)!;
    },
  );
  return { type: "text", codes, dictionary: Array.from(codeByValue.keys(), formatNumber) };
}

/**
 * A function that gives each row's number, or NaN. It parses each distinct text once, also over
 * several runs, whose rows share their dictionary.
 */
export function cellReader(parse: (text: string) => number): (column: TextColumn) => Float64Array {
  const cache = new WeakMap<Dictionary, Float64Array>();
  return ({ codes, dictionary }) => {
    let known = cache.get(dictionary);
    if (known?.length !== dictionary.length) {
      known = new Float64Array(dictionary.length).fill(PENDING);
      if (known.length >= MIN_CACHED_TEXTS) cache.set(dictionary, known);
    }
    const values = new Float64Array(codes.length);
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      if (code >= 0 && known[code] === PENDING) known[code] = parse(dictionary.at(code)!);
      values[row] = code < 0 ? NaN : known[code];
    }
    return values;
  };
}

/** The notice of the cells that have a text but no number, if there are any. */
export function unreadCells(
  name: string,
  { codes, dictionary }: TextColumn,
  isUnread: (row: number) => boolean,
  word: (count: number, example: string) => string,
): Notice | undefined {
  let [tried, count, first] = [0, 0, -1];
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] < 0) continue;
    tried++;
    if (isUnread(row) && count++ === 0) first = codes[row];
  }
  if (count === 0) return undefined;
  const example = dictionary.at(first)!;
  return {
    severity: count === tried && count > 1 ? "warning" : "note",
    code: "failed-cast",
    data: { column: name, count, example },
    message: word(count, example),
  };
}
