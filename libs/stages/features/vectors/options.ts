import { columnOption } from "@perspec/plugin";
import { type Schema, withFields } from "@perspec/table";
import { fieldsNamed } from "../fields.ts";
import { newName } from "../per_column.ts";

/** The options of a stage that makes one vector column from another. */
export const vectorOptions = {
  column: columnOption({
    description: "The vector column to read.",
    types: ["vector"],
    default: "features",
  }),
  as: newName.optional().describe("A name for the result. Default: replace the column."),
};

/** The schema after a stage that changes the entries of a vector, but not its width. */
export function sameWidth(
  input: Schema,
  { column, as = column }: { column: string; as?: string },
): Schema {
  const [{ width, shares, categories }] = fieldsNamed(input, [column]);
  return withFields(input, { name: as, type: "vector", width, shares, categories });
}
