import { counted, grouped } from "@perspec/diagnostics";
import { type Column, missingCount, type TextColumn } from "@perspec/table";
import { type DateFormat, detectDateFormat } from "./date_format.ts";
import { chooseWordOptions } from "./free_text.ts";

/** A column with at most this many distinct texts holds categories, however few its rows. */
const FEW_CATEGORIES = 10;
/** With more categories than this, a slot for each would be too many. */
const MAX_ONE_HOT = 60;
const MIN_VALUES = 3;
const SAMPLE_SIZE = 1000;
/** Text is taken for numbers with stray cells if this share of its distinct values are numbers. */
const MIN_NUMBERS = 0.8;

const ID_NAME = /(^|[\W_])(id|ID|Id|uuid)$|[a-z](ID|Id)$|^(id|ID|Id)[\W_]|^Unnamed: \d|^[Ii]ndex$/;
/** What pandas and R call the row numbers that they save with a table. */
const INDEX_NAME = /^(_c0|__index_level_\d+__|level_0|\.\.\.1|rownames)$/;
const NUMBER = /^[-+]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

type Encoding =
  | { readonly kind: "number"; readonly hasInfinity: boolean }
  | { readonly kind: "boolean" | "vector" | "numeralText" | "fewCategories" | "manyCategories" }
  | { readonly kind: "date"; readonly date: DateFormat }
  | { readonly kind: "freeText"; readonly options: Readonly<Record<string, unknown>> }
  | { readonly kind: "leftOut"; readonly reason: string };

/** What the starter experiment does with one column. */
export type ColumnUse = Encoding & {
  readonly name: string;
  /** How many rows have a value. */
  readonly present: number;
  /** It has a single value where it is not missing, like a checkbox. */
  readonly isFlag?: boolean;
};

function leftOut(reason: string): Encoding {
  return { kind: "leftOut", reason };
}

function presentValues(column: Exclude<Column, { type: "vector" }>): Float64Array {
  return column.type === "text"
    ? new Float64Array(column.codes).filter((code) => code >= 0)
    : new Float64Array(column.values).filter((value) => !Number.isNaN(value));
}

function sortedDistinct(values: Float64Array): Float64Array {
  return values.toSorted().filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
}

function spreadSample(values: Float64Array): number[] {
  const length = Math.min(values.length, SAMPLE_SIZE);
  return Array.from({ length }, (_, i) => values[Math.floor(i * values.length / length)]);
}

/** Whether these distinct whole numbers are row numbers, perhaps of a sample of the rows. */
function areRowNumbers(name: string, sorted: Float64Array): boolean {
  const maxPerRow = INDEX_NAME.test(name) ? 1000 : 1.25;
  return sorted.length > FEW_CATEGORIES && sorted[0] >= 0 &&
    sorted.at(-1)! <= maxPerRow * sorted.length;
}

function numberEncoding(name: string, present: number, distinct: Float64Array): Encoding {
  const asNumber = { kind: "number", hasInfinity: !distinct.every(Number.isFinite) } as const;
  if (!distinct.some(Number.isFinite)) return leftOut("it has no finite value");
  if (!distinct.every(Number.isInteger)) return asNumber;
  if (ID_NAME.test(name)) {
    if (distinct.length > present / 2) return leftOut("it looks like an id");
    return distinct.length > FEW_CATEGORIES ? { kind: "manyCategories" } : asNumber;
  }
  if (distinct.length === present && areRowNumbers(name, distinct)) {
    return leftOut("it only numbers the rows");
  }
  const date = distinct.length > FEW_CATEGORIES &&
    detectDateFormat(spreadSample(distinct).map(String));
  return date ? { kind: "date", date } : asNumber;
}

function textEncoding(
  name: string,
  { dictionary }: TextColumn,
  present: number,
  codes: Float64Array,
): Encoding {
  const distinct = codes.length;
  if (distinct <= FEW_CATEGORIES && distinct < present) return { kind: "fewCategories" };
  const texts = spreadSample(codes).map((code) => dictionary.at(code)!);
  const date = detectDateFormat(texts);
  if (date) return { kind: "date", date };
  // Long ids, and codes with leading zeros, must stay text.
  const isCode = ID_NAME.test(name) || texts.some((text) => /^(0\d+|-?\d{16,})$/.test(text));
  const numbers = texts.filter((text) => NUMBER.test(text)).length;
  if (!isCode && numbers >= MIN_NUMBERS * texts.length) return { kind: "numeralText" };
  const rarelyRepeats = distinct > present / 2;
  const options = (rarelyRepeats || distinct > Math.max(MAX_ONE_HOT, present / 10)) &&
    chooseWordOptions(texts);
  if (options) return { kind: "freeText", options };
  if (!rarelyRepeats) return { kind: distinct > MAX_ONE_HOT ? "manyCategories" : "fewCategories" };
  // Values that often recur still say something, even if most others appear once.
  if (distinct < 0.8 * present && !ID_NAME.test(name)) return { kind: "manyCategories" };
  return leftOut(`it looks like an id (${grouped(distinct)} values in ${counted(present, "row")})`);
}

/** Decides how a model can learn from a column, or why it cannot. */
export function columnUse(name: string, column: Column, rows: number): ColumnUse {
  const present = rows - missingCount(column);
  const use = (encoding: Encoding): ColumnUse => ({ ...encoding, name, present });
  if (present === 0) return use(leftOut("it is empty"));
  if (column.type === "vector") return use({ kind: "vector" });
  if (present < Math.min(MIN_VALUES, rows / 2)) {
    return use(leftOut(`it has only ${counted(present, "value")}`));
  }
  const distinct = sortedDistinct(presentValues(column));
  if (distinct.length === 1 && present === rows) return use(leftOut("it is the same in every row"));
  const encoding = column.type === "text"
    ? textEncoding(name, column, present, distinct)
    : column.type === "number"
    ? numberEncoding(name, present, distinct)
    : { kind: "boolean" } as const;
  return { ...use(encoding), isFlag: distinct.length === 1 };
}
