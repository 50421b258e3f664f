import { z } from "zod";
import { grouped, type Problem, quoted, UserError } from "@perspec/diagnostics";
import { columnsOption, defineStage } from "@perspec/plugin";
import { type Table, vectorColumn } from "@perspec/table";
import { noValues, orderedCategories, SCALAR_TYPES } from "./categories/count.ts";
import { type Categories, categoryCount, Indexer } from "./categories/look_up.ts";
import { categoryOptions, indexCount } from "./categories/options.ts";
import { emptyColumn } from "./fields.ts";
import { asOption, mapColumns, mapFields } from "./per_column.ts";

export interface OneHotState {
  /**
   * For each of `columns`. Text and booleans: the values by index. Numbers, which are indices
   * already: how many there are. Neither includes the extra one of this stage's `keep`.
   */
  readonly categories: readonly Categories[];
}

const MAX_CATEGORIES = 1_000_000;

const options = z.strictObject({
  columns: columnsOption({
    description: `The columns to encode, with at most ${grouped(MAX_CATEGORIES)} categories ` +
      "each. Numbers are taken as indices from 0; text and booleans are indexed first.",
    types: SCALAR_TYPES,
  }),
  as: asOption,
  dropLast: z.boolean().default(true).describe(
    "Give the last category no slot, so that it becomes all zeros.",
  ),
  ...categoryOptions,
});
type Options = z.output<typeof options>;

function widthOf(categories: number, { handleInvalid, dropLast }: Options): number {
  return indexCount(categories, handleInvalid) - (dropLast ? 1 : 0);
}

function tooMany(name: string, categories: number): Problem {
  return {
    message: `The column ${quoted(name)} has ${grouped(categories)} categories, ` +
      `but oneHot takes at most ${grouped(MAX_CATEGORIES)}`,
    hint: "Leave it out if it is an id.",
  };
}

/** For numbers that `index` did not make, Spark takes every whole number up to the largest. */
function countIndices(table: Table, name: string): number {
  const { values, categories } = table.column(name, "number");
  if (categories !== undefined) return categories;
  let largest = -1;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    if (value >>> 0 !== value || value >= MAX_CATEGORIES) {
      throw new UserError({
        message: `oneHot takes numbers as indices from 0 to ${grouped(MAX_CATEGORIES - 1)}, ` +
          `but ${quoted(name)} holds ${value}`,
        hint: "Put index before it, to make each distinct number a category.",
        cell: { row: table.rowIds[row], column: name },
      });
    }
    if (value > largest) largest = value;
  }
  if (largest < 0) throw noValues(name);
  return largest + 1;
}

function learnCategories(table: Table, name: string, { order }: Options): Categories {
  const categories = table.column(name).type === "number"
    ? countIndices(table, name)
    : orderedCategories(table, name, order);
  const count = categoryCount(categories);
  if (count > MAX_CATEGORIES) throw new UserError(tooMany(name, count));
  return categories;
}

/** Spark's `OneHotEncoder`, after its `StringIndexer` where a column needs one. */
export const oneHot = defineStage({
  name: "oneHot",
  description: "Turns each column into a vector with one slot for each category.",
  options,
  perColumn: true,

  schema: (input, options, context) =>
    mapFields(input, options, context, (field, position) => {
      const { name, categories, empty } = field;
      if (empty) context.error(emptyColumn(field, position));
      if (empty || categories === undefined) return { type: "vector" };
      if (categories > MAX_CATEGORIES) {
        context.error({ ...tooMany(name, categories), option: ["columns", position] });
      }
      return { type: "vector", width: widthOf(categories, options), categories };
    }),

  fit: (table, options): OneHotState => ({
    categories: options.columns.map((name) => learnCategories(table, name, options)),
  }),

  transform(table, { categories }, options) {
    const indexer = new Indexer(table, options.handleInvalid);
    return indexer.withoutSkipped(mapColumns(table, options, (name, position) => {
      const width = widthOf(categoryCount(categories[position]), options);
      const slots = indexer.indices(name, categories[position]);
      for (let row = 0; row < slots.length; row++) if (slots[row] >= width) slots[row] = -1;
      return vectorColumn(table.rows, [{ kind: "oneHot", width, slots }]);
    }));
  },
});
