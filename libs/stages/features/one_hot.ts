import { z } from "zod";
import { defineError, grouped, quoted, UserError } from "@perspec/diagnostics";
import { columnsOption, defineStage, type TransformContext } from "@perspec/plugin";
import { type Column, rowLoops, type Table, vectorColumn } from "@perspec/table";
import { learnVocabulary, SCALAR_TYPES } from "./categories/count.ts";
import { Indexer } from "./categories/indexer.ts";
import { countIndices, MAX_CATEGORIES } from "./categories/integer_codes.ts";
import { type Categories, categoryCount, lookUpInGraph } from "./categories/look_up.ts";
import { indexNames } from "./categories/names.ts";
import { categoryOptions, indexCount, poolsRareValues } from "./categories/options.ts";
import { emptyColumn } from "./fields.ts";
import { asOption, mapColumns, mapFields, mapGraphColumns, pruneColumns } from "./per_column.ts";

export interface OneHotState {
  /**
   * For each of `columns`: the values by index or, for numbers that are indices already, how many
   * there are. Neither includes the extra one of this stage's `keep` or pooling.
   */
  readonly categories: readonly Categories[];
  /** With pooling, for each of `columns`: how many of its training values have no index. */
  readonly pooled?: readonly number[];
}

const options = z.strictObject({
  columns: columnsOption({
    description: `The columns to encode, with at most ${grouped(MAX_CATEGORIES)} categories ` +
      "each. Numbers are taken as indices from 0, unless rare values are pooled; " +
      "text and booleans are indexed first.",
    types: SCALAR_TYPES,
    categorical: true,
  }),
  as: asOption,
  dropLast: z.boolean().default(true).describe(
    "Give the last category no slot, so that it becomes all zeros.",
  ),
  ...categoryOptions,
});
type Options = z.output<typeof options>;

function countSlots(categories: Categories, options: Options): number {
  return indexCount(categoryCount(categories), options) - (options.dropLast ? 1 : 0);
}

const tooMany = defineError<{ column: string; categories: number }>(
  "too-many-categories",
  ({ column, categories }) => ({
    message: `The column ${quoted(column)} has ${grouped(categories)} categories, ` +
      `but oneHot takes at most ${grouped(MAX_CATEGORIES)}`,
    hint: "Leave it out if it is an id, pool the rare ones with minCount, or use targetEncode.",
  }),
);

function learn(
  table: Table,
  name: string,
  options: Options,
  context: TransformContext,
): { categories: Categories; pooled: number } {
  // Only the column's type and categories are needed here, and reading it whole would copy it.
  const column = table.head(0).column(name);
  const learned = column.type === "number" && !poolsRareValues(options)
    ? { categories: column.categories ?? countIndices(table, name, context), pooled: 0 }
    : learnVocabulary(table, name, options);
  const categories = categoryCount(learned.categories);
  if (categories > MAX_CATEGORIES) throw new UserError(tooMany({ column: name, categories }));
  return learned;
}

function slotNames(
  column: Column,
  categories: Categories,
  width: number,
): readonly string[] | undefined {
  if (typeof categories !== "number") return indexNames(categories, width);
  const names = column.type === "number" ? column.categoryNames : undefined;
  return names && indexNames(names, width);
}

/** Spark's `OneHotEncoder`, after its `StringIndexer` where a column needs one. */
export const oneHot = defineStage({
  name: "oneHot",
  description: "Turns each column into a vector with one slot for each category.",
  rowIndependent: true,
  options,
  perColumn: true,

  schema: (input, options, context) =>
    mapFields(input, options, context, (field, position) => {
      const { name: column, categories, empty } = field;
      if (empty) context.error(emptyColumn(field, position));
      if (empty || categories === undefined || poolsRareValues(options)) return { type: "vector" };
      if (categories > MAX_CATEGORIES) {
        context.error(tooMany({ column, categories }, { option: ["columns", position] }));
      }
      return { type: "vector", width: countSlots(categories, options), categories };
    }),

  fit(table, options, context): OneHotState {
    const learned = options.columns.map((name) => learn(table, name, options, context));
    return {
      categories: learned.map(({ categories }) => categories),
      ...poolsRareValues(options) && { pooled: learned.map(({ pooled }) => pooled) },
    };
  },

  transform(table, { categories, pooled }, options, context) {
    const indexer = new Indexer(table, options, context);
    return indexer.withoutSkipped(mapColumns(table, options, (name, position) => {
      const width = countSlots(categories[position], options);
      const slots = indexer.indices(name, categories[position], pooled?.[position]);
      rowLoops.keepBelow(slots, width, slots, -1);
      const entryNames = slotNames(table.column(name), categories[position], width);
      return vectorColumn(table.rows, [{ kind: "oneHot", width, slots, name, entryNames }]);
    }));
  },

  prune: pruneColumns,

  toOnnx: (graph, { categories }, options) =>
    mapGraphColumns(graph, options, (column, position) => {
      const indices = lookUpInGraph(graph, column, categories[position], options);
      const tensor = graph.oneHot(indices, countSlots(categories[position], options));
      return { type: "vector", tensor };
    }),
});
