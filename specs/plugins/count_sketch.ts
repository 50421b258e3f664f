import { columnOption, defineStage, sparseColumn, sparseRow, withFields, z } from "perspec";

/** An example of a stage that draws random numbers, and reads and makes sparse vectors. */
export default defineStage({
  name: "countSketch",
  description: "Narrows a vector: each entry is added to a random slot, with a random sign.",
  options: z.strictObject({
    column: columnOption({ types: ["vector"], default: "features" }),
    width: z.int().min(1).describe("How many slots there are."),
  }),

  schema: (input, { column, width }) => withFields(input, { name: column, type: "vector", width }),

  fit(table, { column, width }, context) {
    const random = context.random("slots");
    const { width: length } = table.column(column, "vector");
    return {
      slots: Uint32Array.from({ length }, () => Math.floor(random() * width)),
      signs: Int8Array.from({ length }, () => random() < 0.5 ? -1 : 1),
    };
  },

  transform(table, { slots, signs }, { column, width }) {
    const source = table.column(column, "vector");
    const vectors = Array.from(table.rowIds, (_, row) => {
      const { indices, values } = sparseRow(source, row);
      const sums = new Map<number, number>();
      indices.forEach((i, k) =>
        sums.set(slots[i], (sums.get(slots[i]) ?? 0) + signs[i] * values[k])
      );
      const used = [...sums.keys()].sort((a, b) => a - b);
      return { indices: used, values: used.map((slot) => sums.get(slot)!) };
    });
    return table.with(column, sparseColumn(vectors, width));
  },
});
