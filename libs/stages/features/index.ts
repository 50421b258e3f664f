import { z } from "zod";
import { columnsOption, defineStage } from "@perspec/plugin";
import { type Category, learnVocabulary, SCALAR_TYPES } from "./categories/count.ts";
import { Indexer } from "./categories/indexer.ts";
import { lookUpInGraph } from "./categories/look_up.ts";
import { indexNames } from "./categories/names.ts";
import { categoryOptions, indexCount, poolsRareValues } from "./categories/options.ts";
import { emptyColumn } from "./fields.ts";
import { asOption, mapColumns, mapFields, mapGraphColumns, pruneColumns } from "./per_column.ts";

export interface IndexState {
  /** For each of `columns`: its values by index, in the column's own type. */
  readonly categories: readonly (readonly Category[])[];
  /** With pooling, for each of `columns`: how many of its training values have no index. */
  readonly pooled?: readonly number[];
}

/** Spark's `StringIndexer`. */
export const index = defineStage({
  name: "index",
  description: "Numbers the distinct values of each column from 0, the most frequent first.",
  rowIndependent: true,
  options: z.strictObject({
    columns: columnsOption({
      description: "The columns to index.",
      types: SCALAR_TYPES,
      categorical: true,
    }),
    as: asOption,
    ...categoryOptions,
  }),
  perColumn: true,

  schema: (input, options, context) =>
    mapFields(input, options, context, (field, position) => {
      const { type, categories, empty } = field;
      if (empty) context.error(emptyColumn(field, position));
      if (type !== "text" || categories === undefined || poolsRareValues(options)) {
        return { type: "number" };
      }
      return { type: "number", categories: indexCount(categories, options) };
    }),

  fit(table, options): IndexState {
    const learned = options.columns.map((name) => learnVocabulary(table, name, options));
    return {
      categories: learned.map(({ categories }) => categories),
      ...poolsRareValues(options) && { pooled: learned.map(({ pooled }) => pooled) },
    };
  },

  transform(table, { categories, pooled }, options, context) {
    const indexer = new Indexer(table, options, context);
    return indexer.withoutSkipped(mapColumns(table, options, (name, position) => {
      const count = indexCount(categories[position].length, options);
      return {
        type: "number",
        values: indexer.indices(name, categories[position], pooled?.[position]),
        categories: count,
        categoryNames: indexNames(categories[position], count),
      };
    }));
  },

  prune: pruneColumns,

  toOnnx: (graph, { categories }, options) =>
    mapGraphColumns(graph, options, (column, position) => ({
      type: "number",
      tensor: graph.toDouble(lookUpInGraph(graph, column, categories[position], options)),
    })),
});
