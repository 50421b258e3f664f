import { counted, grouped } from "@perspec/diagnostics";
import type { Column, Field, TextColumn } from "@perspec/table";
import { yamlOf } from "./yaml_text.ts";

/** Up to so many texts are categories, however few the rows. */
const FEW_CATEGORIES = 10;
const MAX_CATEGORIES = 500;

/** With fewer values than this, some run's training rows may hold none. */
const MIN_VALUES = 12;

const ID_NAME = /(^|[\W_])(id|ID|Id|uuid|index)$|[a-z](ID|Id)$|^(id|ID|Id)[\W_]|^Unnamed: \d/;
/** What pandas and R call the row numbers that they save with a table. */
const INDEX_NAME = /^(_c0|__index_level_\d+__|level_0|\.\.\.1)$/;
const DATE = /^\d{1,4}([-/.])(\d{1,2}|\p{L}{3,})\1\d{1,4}([ T]\d.*)?$|^\d{4}-\d\d$/u;

function presentValues(column: Exclude<Column, { type: "vector" }>): Float64Array {
  return column.type === "text"
    ? new Float64Array(column.codes).filter((code) => code >= 0)
    : new Float64Array(column.values).filter((value) => !Number.isNaN(value));
}

function withoutRepeats(values: Float64Array): Float64Array {
  return values.toSorted().filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
}

/** Whether whole numbers, sorted and all different, are row numbers, of which some may be gone. */
function countsRows(name: string, sorted: Float64Array): boolean {
  const mostPerRow = INDEX_NAME.test(name) ? 1000 : 1.25;
  return sorted.length > FEW_CATEGORIES && sorted[0] >= 0 &&
    sorted.at(-1)! <= mostPerRow * sorted.length;
}

function numbersFlaw(
  name: string,
  values: Float64Array,
  distinct: Float64Array,
): string | undefined {
  if (!values.every(Number.isFinite)) return "it holds an infinite value";
  if (distinct.length <= values.length / 2 || !values.every(Number.isInteger)) return undefined;
  if (ID_NAME.test(name)) return "it looks like an id";
  const counts = distinct.length === values.length && countsRows(name, distinct);
  return counts ? "it only numbers the rows" : undefined;
}

function textFlaw(
  { notNumber }: Field,
  { dictionary }: TextColumn,
  present: number,
  codes: Float64Array,
): string | undefined {
  const distinct = codes.length;
  if (distinct <= FEW_CATEGORIES && distinct < present) return undefined;
  if (notNumber) {
    const cell = yamlOf(notNumber.text.slice(0, 40));
    return `${cell} makes its numbers text; correct that cell or list it under data.missing`;
  }
  const sample = Array.from(codes.subarray(0, 100), (code) => dictionary.at(code)!);
  if (sample.every((text) => DATE.test(text))) return "it holds dates";
  if (distinct > present / 2) {
    return `it looks like an id or free text (${grouped(distinct)} values in ${
      counted(present, "row")
    })`;
  }
  return distinct > MAX_CATEGORIES ? `it has ${grouped(distinct)} categories` : undefined;
}

/** Why a model should not learn from a column as it is; undefined if it may. */
export function whyUnfit(field: Field, column: Column, rows: number): string | undefined {
  if (column.type === "vector") return field.empty ? "it is empty" : undefined;
  const values = presentValues(column);
  if (values.length === 0) return "it is empty";
  if (values.length < Math.min(MIN_VALUES, rows / 2)) {
    return `it has only ${counted(values.length, "value")}`;
  }
  const distinct = withoutRepeats(values);
  // A text that is either there or missing tells two things apart.
  const gapsTell = column.type === "text" && values.length < rows;
  if (distinct.length === 1 && !gapsTell) return "it is the same in every row";
  return column.type === "text"
    ? textFlaw(field, column, values.length, distinct)
    : numbersFlaw(field.name, values, distinct);
}
