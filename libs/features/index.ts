import { z } from "zod";
import { columnsOption, defineStage } from "@perspec/plugin";
import { type Category, orderedCategories, SCALAR_TYPES } from "./categories/count.ts";
import { Indexer } from "./categories/look_up.ts";
import { categoryOptions, indexCount } from "./categories/options.ts";
import { emptyColumn } from "./fields.ts";
import { asOption, mapColumns, mapFields } from "./per_column.ts";

export interface IndexState {
  /** For each of `columns`: its values by index, in the column's own type. */
  readonly categories: readonly (readonly Category[])[];
}

/** Spark's `StringIndexer`. */
export const index = defineStage({
  name: "index",
  description: "Numbers the distinct values of each column from 0, the most frequent first.",
  options: z.strictObject({
    columns: columnsOption({ description: "The columns to index.", types: SCALAR_TYPES }),
    as: asOption,
    ...categoryOptions,
  }),
  perColumn: true,

  schema: (input, options, context) =>
    mapFields(input, options, context, (field, position) => {
      if (field.empty) context.error(emptyColumn(field, position));
      if (field.type !== "text" || field.categories === undefined) return { type: "number" };
      return { type: "number", categories: indexCount(field.categories, options.handleInvalid) };
    }),

  fit: (table, { columns, order }): IndexState => ({
    categories: columns.map((name) => orderedCategories(table, name, order)),
  }),

  transform(table, { categories }, options) {
    const indexer = new Indexer(table, options.handleInvalid);
    return indexer.withoutSkipped(mapColumns(table, options, (name, position) => ({
      type: "number",
      values: indexer.indices(name, categories[position]),
      categories: indexCount(categories[position].length, options.handleInvalid),
    })));
  },
});
