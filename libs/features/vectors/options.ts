import { columnOption } from "@perspec/plugin";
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
