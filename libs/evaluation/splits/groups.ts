import { counted, quoted, UserError } from "@perspec/diagnostics";
import type { Groups } from "@perspec/folds";
import { columnOption, type LoopInput } from "@perspec/plugin";
import { type Column, sharedArray } from "@perspec/table";
import { missingValue } from "./errors.ts";

export const groupOption = columnOption({ types: ["number", "text", "boolean"] }).optional()
  .describe("A column, such as a customer's id, whose values never lie on both sides of a split.");

/** The groups of a column's equal values. */
export function groupByValue(column: Column): Groups {
  if (column.type === "vector") throw new TypeError("Vectors cannot name groups");
  const isText = column.type === "text";
  const values = isText ? column.codes : column.values;
  const ofRow = sharedArray(Int32Array, values.length);
  const numbers = new Map<number, number>();
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let group = (isText ? value < 0 : Number.isNaN(value)) ? -1 : numbers.get(value);
    if (group === undefined) numbers.set(value, group = numbers.size);
    ofRow[row] = group;
  }
  return { count: numbers.size, ofRow };
}

/** The groups of a loop's `group` column. Throws if a row has none, or they are too few. */
export function checkedGroups({ table }: LoopInput, column: string, parts: number): Groups {
  const groups = groupByValue(table.column(column));
  const missing = groups.ofRow.indexOf(-1);
  if (missing >= 0) throw missingValue("group", table, column, missing);
  if (groups.count >= parts) return groups;
  throw new UserError({
    code: "too-few-groups",
    data: { column, groups: groups.count, parts },
    message: `The column ${quoted(column)} has ${counted(groups.count, "group")}, too few for ` +
      `${parts} parts`,
    hint: groups.count > 1
      ? `Use kfold with k: ${groups.count} or less, or group by a column with more values.`
      : "Group by a column with more values.",
    option: ["group"],
  });
}
