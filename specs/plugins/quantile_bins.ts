import { columnsOption, defineStage, UserError, withFields, z } from "perspec";

/** Where each bin but the first begins. Repeated values give fewer bins, never an empty one. */
function edgesOf(sorted: Float64Array, bins: number): number[] {
  const edges = new Set([sorted[0]]);
  for (let bin = 1; bin < bins; bin++) edges.add(sorted[Math.floor(sorted.length * bin / bins)]);
  return [...edges].slice(1);
}

function binOf(value: number, edges: readonly number[]): number {
  return Number.isNaN(value) ? NaN : edges.findLastIndex((edge) => edge <= value) + 1;
}

/** An example plugin. After `oneHot`, it lets a small model give each range its own weight. */
export default defineStage({
  name: "quantileBins",
  description: "Replaces numbers with the index of their bin. Bins hold about equally many rows.",
  options: z.strictObject({
    columns: columnsOption({ description: "The columns to bin.", types: ["number"] }),
    bins: z.int().min(2).max(1000).default(10).describe("The most bins that a column gets."),
  }),

  schema: (input, { columns }) =>
    withFields(input, ...columns.map((name) => ({ name, type: "number" as const, from: [name] }))),

  fit: (table, { columns, bins }) => ({
    edges: columns.map((name, i) => {
      const sorted = table.numbers(name).filter((value) => !Number.isNaN(value)).sort();
      if (sorted.length > 0) return edgesOf(sorted, bins);
      throw new UserError({
        message: `The column "${name}" has no value to learn bins from`,
        hint: "Leave it out.",
        option: ["columns", i],
      });
    }),
  }),

  transform: (table, { edges }, { columns }) =>
    table.withAll(columns.map((name, i) => [name, {
      type: "number",
      values: table.numbers(name).map((value) => binOf(value, edges[i])),
      // This tells oneHot how wide to make the column.
      categories: edges[i].length + 1,
    }])),
});
