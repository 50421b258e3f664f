import { z } from "zod";
import { columnsOption, defineStage } from "@perspec/plugin";
import { type Field, vectorColumn, type VectorPart, withFields } from "@perspec/table";
import { emptyColumn, fieldsNamed, textForNumbers } from "./fields.ts";
import { newName } from "./per_column.ts";
import { finiteNumbers, finiteVectors } from "./vectors/finite.ts";

function assembledField(name: string, fields: readonly Field[]): Field {
  const shares = fields.map((field) => ({
    name: field.name,
    width: field.type === "vector" ? field.width : 1,
  }));
  const width = shares.reduce((sum, share) => sum + (share.width ?? NaN), 0);
  // A floor under the count of rows, by which later stages judge what a dense copy would take.
  const categories = fields.reduce((most, field) => Math.max(most, field.categories ?? 0), 0);
  return {
    name,
    type: "vector",
    shares,
    from: fields.map((field) => field.name),
    ...Number.isNaN(width) ? {} : { width },
    ...categories > 0 ? { categories } : {},
  };
}

/** Spark's `VectorAssembler`. The result shares its storage with the columns. */
export const assemble = defineStage({
  name: "assemble",
  description: "Joins numbers, booleans and vectors into one vector, left to right.",
  options: z.strictObject({
    columns: columnsOption({ description: "The columns to join." }),
    as: newName.default("features").describe("A name for the vector."),
  }),

  schema(input, { columns, as }, context) {
    const fields = fieldsNamed(input, columns);
    if (fields.length === 0) {
      const hint = "Name the columns, and encode text with oneHot first.";
      context.error({ message: "There is no column to assemble", hint, option: ["columns"] });
    }
    fields.forEach((field, position) => {
      if (field.empty) {
        context.error(emptyColumn(field, position));
      } else if (field.type === "text") {
        const hint = "Encode it with oneHot first, or leave it out.";
        context.error(textForNumbers(field, position, hint));
      }
    });
    return withFields(input, assembledField(as, fields));
  },

  transform(table, _, { columns, as }) {
    const parts: VectorPart[] = [];
    for (const name of columns) {
      if (table.column(name).type === "vector") {
        for (const part of finiteVectors(table, name).parts) parts.push(part);
      } else {
        parts.push({ kind: "dense", width: 1, values: finiteNumbers(table, name) });
      }
    }
    return table.with(as, vectorColumn(table.rows, parts));
  },
});
