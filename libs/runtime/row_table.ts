import { nearest, quoted, UserError } from "@perspec/diagnostics";
import { type Column, denseColumn, Table } from "@perspec/table";
import type { ModelInput as Input } from "./trained_model.ts";

/** One row of raw values by column name. `null` is a missing value. */
export type Row = Readonly<Record<string, unknown>>;

const FIRST_ROW = Uint32Array.of(0);
const PRESENT = Int8Array.of(0);
const MISSING = Int8Array.of(-1);

function columnOf({ type, width }: Input, value: unknown): Column | undefined {
  const missing = value === null || value === undefined;
  if (type === "text") {
    if (missing) return { type, codes: MISSING, dictionary: [] };
    return typeof value === "string" ? { type, codes: PRESENT, dictionary: [value] } : undefined;
  }
  if (type !== "vector") {
    if (missing) return { type, values: [NaN] };
    const fits = type === "number" ? typeof value === "number" : typeof value === "boolean";
    return fits ? { type, values: [Number(value)] } : undefined;
  }
  const fits = Array.isArray(value)
    ? value.every((entry) => typeof entry === "number")
    : ArrayBuffer.isView(value);
  return fits && (value as number[]).length === width
    ? denseColumn([value as number[]])
    : undefined;
}

function mismatch({ name, type, width }: Input, value: unknown): UserError {
  const wanted = type === "vector"
    ? `an array of ${width} numbers`
    : type === "text"
    ? "a string"
    : `a ${type}`;
  const found = Array.isArray(value) ? `an array of ${value.length}` : quoted(value);
  return new UserError({
    message: `${quoted(name)} is ${found}, but the model was trained on ${wanted} there`,
    hint: `Give ${wanted}.`,
  });
}

/** A model's input that the rows to be scored lack. */
export function absentInput(
  name: string,
  given: readonly string[],
): { message: string; hint: string } {
  const near = nearest(name, given);
  return {
    message: `The model needs the column ${quoted(name)}, which is not there`,
    hint: near === undefined ? "Add it, even if its values are missing." : `Is it ${quoted(near)}?`,
  };
}

/** A table of one row, with the columns that a model takes. */
export function rowTable(inputs: readonly Input[], row: Row): Table {
  if (typeof row !== "object" || row === null) {
    throw new UserError({
      message: `A row has to be an object, but is ${quoted(row)}`,
      hint: "Give its values by column name, as in { age: 58 }.",
    });
  }
  return Table.of(
    inputs.map((input) => {
      if (!Object.hasOwn(row, input.name)) {
        const spare = Object.keys(row).filter((key) => !inputs.some(({ name }) => name === key));
        throw new UserError(absentInput(input.name, spare));
      }
      const column = columnOf(input, row[input.name]);
      if (!column) throw mismatch(input, row[input.name]);
      return [input.name, column];
    }),
    FIRST_ROW,
  );
}
