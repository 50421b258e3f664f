import type { FieldOrder } from "@perspec/dates";
import { counted, grouped } from "@perspec/diagnostics";
import type { DecimalMark } from "@perspec/expressions";
import { type Column, missingCount } from "@perspec/table";
import { type DateFormat, detectDateFormat } from "./date_format.ts";
import { chooseWordOptions } from "./free_text.ts";
import { detectQuantity, listUnitNames, type Quantity } from "./quantity.ts";
import { isMostly, sampleTexts, type TextSample } from "./text_sample.ts";

/** A column with at most this many distinct texts holds categories, however few its rows. */
const FEW_CATEGORIES = 10;
/** With more categories than this, a slot for each would be too many. */
const MAX_ONE_HOT = 60;
const MIN_VALUES = 3;
/** Few texts lose nothing as categories, so they are numbers only if nearly all rows are. */
const MIN_QUANTITY_ROWS = 0.95;

const ID_NAME = /(^|[\W_])(id|ID|Id|uuid)$|[a-z](ID|Id)$|^(id|ID|Id)[\W_]|^Unnamed: \d|^[Ii]ndex$/;
/** What pandas and R call the row numbers that they save with a table. */
const INDEX_NAME = /^(_c0|__index_level_\d+__|level_0|\.\.\.1|rownames)$/;
const POSTCODE_NAME = /(^|[\W_])(zip|plz|(zip|post|postal|pin|area).?code|code.?postal)$/i;
const EMAIL = /^[^\s@]+@[^\s@]+\.[^\s@]+$/;

type Encoding =
  | { readonly kind: "number"; readonly hasInfinity: boolean }
  | { readonly kind: "boolean" | "vector" }
  /** With `isEmail`, the category is the address's domain. */
  | { readonly kind: "fewCategories" | "manyCategories"; readonly isEmail?: boolean }
  | { readonly kind: "quantity"; readonly quantity: Quantity }
  | { readonly kind: "date"; readonly date: DateFormat }
  | { readonly kind: "freeText"; readonly options: Readonly<Record<string, unknown>> }
  | { readonly kind: "leftOut"; readonly reason: string };

/** What is known of a column besides its cells. */
export interface ColumnHints {
  /** The user or the file has declared its type. */
  readonly isDeclared?: boolean;
  /** The decimal mark of the file's numbers. */
  readonly decimal?: DecimalMark;
  /** The order of day and month that the other columns show. */
  readonly usualOrder?: FieldOrder;
}

/** What a column's encoding is chosen by. */
interface ColumnFacts extends ColumnHints {
  readonly name: string;
  readonly present: number;
  /** Its numbers, or the codes of its texts, in ascending order. */
  readonly distinct: Float64Array;
  sample(): TextSample;
}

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

/** Whether these distinct whole numbers are row numbers, perhaps of a sample of the rows. */
function areRowNumbers(name: string, sorted: Float64Array): boolean {
  const maxPerRow = INDEX_NAME.test(name) ? 1000 : 1.25;
  return sorted.length > FEW_CATEGORIES && sorted[0] >= 0 &&
    sorted.at(-1)! <= maxPerRow * sorted.length;
}

function categories(count: number): Encoding & { kind: `${string}Categories` } {
  return { kind: count > MAX_ONE_HOT ? "manyCategories" : "fewCategories" };
}

function isCodeName(name: string): boolean {
  return ID_NAME.test(name) || POSTCODE_NAME.test(name.replace(/([a-z])([A-Z])/g, "$1_$2"));
}

function numberEncoding(facts: ColumnFacts): Encoding {
  const { name, present, distinct, isDeclared } = facts;
  const asNumber = { kind: "number", hasInfinity: !distinct.every(Number.isFinite) } as const;
  if (!distinct.some(Number.isFinite)) return leftOut("it has no finite value");
  if (!distinct.every(Number.isInteger)) return asNumber;
  const rarelyRepeats = distinct.length > present / 2;
  if (ID_NAME.test(name) && rarelyRepeats) return leftOut("it looks like an id");
  if (distinct.length === present && areRowNumbers(name, distinct)) {
    return leftOut("it only numbers the rows");
  }
  if (isDeclared || distinct.length <= FEW_CATEGORIES) return asNumber;
  // Postcodes that seldom repeat say more as numbers, since near ones are near each other.
  if (isCodeName(name)) return rarelyRepeats ? asNumber : { kind: "manyCategories" };
  const date = distinct.at(-1)! >= 1e5 && detectDateFormat(name, facts.sample(), facts.usualOrder);
  return date && date.spelling.order !== "none" ? { kind: "date", date } : asNumber;
}

/** The encoding of texts that spell dates, times or numbers. */
function valueEncoding(facts: ColumnFacts, sample: TextSample): Encoding | undefined {
  const { name, distinct: { length: distinct }, present, isDeclared, usualOrder } = facts;
  const isFew = distinct <= FEW_CATEGORIES && distinct < present;
  // Digits that are declared as text, or named as a code, are no date and no time either.
  const isCode = isDeclared || isCodeName(name);
  const isDigits = isMostly(sample, (text) => /^\d+$/.test(text));
  const date = !(isCode && isDigits) && detectDateFormat(name, sample, usualOrder);
  if (date) return isFew ? undefined : { kind: "date", date };
  // Long ids, and codes with leading zeros, must stay text.
  if (isCode || distinct < MIN_VALUES) return undefined;
  if (isDigits && sample.distinct.some((text) => /^(0\d+|-?\d{16,})$/.test(text))) return undefined;
  const found = detectQuantity(sample, facts.decimal);
  if (!found) return undefined;
  const { quantity, rowShare } = found;
  const hasUnit = listUnitNames(quantity).some(Boolean);
  const isSplit = Array.isArray(quantity.units) && quantity.units.length > 1;
  const areGrades = listUnitNames(quantity).every((unit) => /^([A-Z]|st|nd|rd|th)$/.test(unit));
  const isCategory = hasUnit
    ? distinct <= MAX_ONE_HOT && distinct <= present / 2 &&
      (rowShare < MIN_QUANTITY_ROWS || (isFew && (isSplit || areGrades)))
    : isFew;
  return isCategory ? undefined : { kind: "quantity", quantity };
}

function emailEncoding({ distinct: texts }: TextSample): Encoding | undefined {
  const domains = new Set(texts.map((text) => text.split("@").at(-1)!.toLowerCase())).size;
  if (domains === 1 || domains > texts.length / 2) return undefined;
  return { ...categories(domains), isEmail: true };
}

function textEncoding(facts: ColumnFacts): Encoding {
  const { name, present, distinct: { length: distinct }, isDeclared } = facts;
  const sample = facts.sample();
  const asValues = valueEncoding(facts, sample);
  if (asValues) return asValues;
  if (distinct <= FEW_CATEGORIES && distinct < present) return { kind: "fewCategories" };
  const rarelyRepeats = distinct > present / 2;
  const options = (rarelyRepeats || distinct > Math.max(MAX_ONE_HOT, present / 10)) &&
    chooseWordOptions(sample.distinct);
  if (options) return { kind: "freeText", options };
  if (!rarelyRepeats) return categories(distinct);
  // Values that often recur still say something, even if most others appear once.
  const maxShare = isDeclared ? 0.95 : 0.8;
  if (distinct < maxShare * present && !ID_NAME.test(name)) return { kind: "manyCategories" };
  const byDomain = isMostly(sample, (text) => EMAIL.test(text)) && emailEncoding(sample);
  return byDomain ||
    leftOut(`it looks like an id (${grouped(distinct)} values in ${counted(present, "row")})`);
}

/** Decides how a model can learn from a column, or why it cannot. */
export function columnUse(
  name: string,
  column: Column,
  rows: number,
  hints: ColumnHints = {},
): ColumnUse {
  const present = rows - missingCount(column);
  const use = (encoding: Encoding): ColumnUse => ({ ...encoding, name, present });
  if (present === 0) return use(leftOut("it is empty"));
  if (column.type === "vector") return use({ kind: "vector" });
  if (present < Math.min(MIN_VALUES, rows / 2)) {
    return use(leftOut(`it has only ${counted(present, "value")}`));
  }
  const values = presentValues(column);
  const distinct = sortedDistinct(values);
  if (distinct.length === 1 && present === rows) return use(leftOut("it is the same in every row"));
  const toText = column.type === "text" ? (code: number) => column.dictionary.at(code)! : String;
  const facts = { ...hints, name, present, distinct, sample: () => sampleTexts(values, toText) };
  const encoding = column.type === "text"
    ? textEncoding(facts)
    : column.type === "number"
    ? numberEncoding(facts)
    : { kind: "boolean" } as const;
  return { ...use(encoding), isFlag: distinct.length === 1 };
}
