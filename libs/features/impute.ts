import quickselect from "quickselect";
import { z } from "zod";
import { quoted } from "@perspec/diagnostics";
import { columnsOption, defineStage } from "@perspec/plugin";
import { codeArray, compareText, missingCount, type Table, textsOf } from "@perspec/table";
import {
  type Category,
  countCategories,
  noValues,
  SCALAR_TYPES,
  type ScalarColumn,
  scalarColumn,
  type Tally,
} from "./categories/count.ts";
import { emptyColumn, textForNumbers } from "./fields.ts";
import { asOption, mapColumns, mapFields } from "./per_column.ts";
import { notFinite } from "./vectors/finite.ts";

export interface ImputeState {
  /** For each of `columns`: what takes the place of a missing value, in the column's own type. */
  readonly fills: readonly Category[];
}

const USE_MODE = "Set strategy to mode, or name only columns of numbers.";

function mean(table: Table, name: string): number {
  const { values } = table.column(name, "number");
  let sum = 0;
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    if (!Number.isFinite(values[row])) throw notFinite(table, row, name, values[row]);
    sum += values[row];
    count++;
  }
  if (count === 0) throw noValues(name);
  return sum / count;
}

/** Of an even count, Spark takes the lower of the middle two. */
function median(table: Table, name: string): number {
  const values = table.numbers(name);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) values[count++] = values[row];
  }
  if (count === 0) throw noValues(name);
  const middle = (count - 1) >> 1;
  quickselect(values as unknown as number[], middle, 0, count - 1);
  return values[middle];
}

/** Of equally frequent values, Spark takes the smallest. */
function mode(table: Table, name: string): Category {
  const compare = ({ category: a }: Tally, { category: b }: Tally): number =>
    typeof a === "string" ? compareText(a, b as string) : Number(a) - Number(b);
  return countCategories(table, name)
    .reduce((best, next) => (best.count - next.count || compare(next, best)) < 0 ? next : best)
    .category;
}

const STRATEGIES = { mean, median, mode };

function filled(column: ScalarColumn, fill: Category): ScalarColumn {
  if (missingCount(column) === 0) return column;
  if (column.type !== "text") {
    const values = new Float64Array(column.values);
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) values[row] = Number(fill);
    }
    return { ...column, values };
  }
  const texts = textsOf(column.dictionary);
  const dictionary = texts.includes(String(fill)) ? texts : [...texts, String(fill)];
  const code = dictionary.indexOf(String(fill));
  const codes = codeArray(dictionary.length, column.codes.length);
  codes.set(column.codes);
  for (let row = 0; row < codes.length; row++) if (codes[row] < 0) codes[row] = code;
  return { type: "text", codes, dictionary };
}

/** Spark's `Imputer`, with an exact median, and a mode for text and booleans too. */
export const impute = defineStage({
  name: "impute",
  description: "Fills each column's missing values with its mean, median or most frequent value.",
  options: z.strictObject({
    columns: columnsOption({ description: "The columns to fill.", types: SCALAR_TYPES }),
    as: asOption,
    strategy: z.enum(["mean", "median", "mode"]).default("mean").describe(
      "What to fill with. Only mode, the most frequent value, suits text and booleans.",
    ),
  }),
  perColumn: true,

  schema: (input, options, context) =>
    mapFields(input, options, context, (field, position) => {
      const { name, type, categories, notNumber } = field;
      if (field.empty) {
        context.error(emptyColumn(field, position));
      } else if (options.strategy !== "mode" && type === "text") {
        context.error(textForNumbers(field, position, USE_MODE));
      } else if (options.strategy !== "mode" && type === "boolean") {
        const message = `The column ${quoted(name)} holds booleans`;
        context.error({ message, hint: USE_MODE, option: ["columns", position] });
      }
      return { type, categories, notNumber };
    }),

  fit: (table, { columns, strategy }): ImputeState => ({
    fills: columns.map((name) => STRATEGIES[strategy](table, name)),
  }),

  transform: (table, { fills }, options) =>
    mapColumns(table, options, (name, at) => filled(scalarColumn(table, name), fills[at])),
});
