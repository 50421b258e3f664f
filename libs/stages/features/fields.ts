import { type Problem, quoted } from "@perspec/diagnostics";
import type { Field, Schema } from "@perspec/table";

/** The fields of these names, in that order. The compiler has checked that they exist. */
export function fieldsNamed(schema: Schema, names: readonly string[]): Field[] {
  const byName = new Map(schema.map((field) => [field.name, field]));
  return names.map((name) => byName.get(name)!);
}

/** The error for entry `position` of `columns`, which has no value in any row. */
export function emptyColumn({ name }: Field, position: number): Problem {
  return {
    code: "empty-column",
    data: { column: name },
    message: `The column ${quoted(name)} has no value in any row`,
    hint: "Leave it out of columns.",
    option: ["columns", position],
  };
}

/** The error for text where numbers are needed. It points at a cell that made the column text. */
export function textForNumbers(
  { name, notNumber }: Field,
  position: number,
  hint: string,
): Problem {
  const problem = {
    code: "wrong-column-type",
    data: { column: name, type: "text" },
    message: `The column ${quoted(name)} holds text`,
    hint,
    option: ["columns", position],
  };
  if (!notNumber) return problem;
  return {
    ...problem,
    message: `${problem.message}, because ${quoted(notNumber.text)} is not a number`,
    hint: "Correct that cell, or list it under data.missing if it stands for a missing value.",
    cell: { row: notNumber.row, column: name },
  };
}
