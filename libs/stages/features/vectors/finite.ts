import { quoted, UserError } from "@perspec/diagnostics";
import type { OnnxGraph } from "@perspec/plugin";
import { forEachEntry, type Numbers, type Table, type VectorColumn } from "@perspec/table";

/** The error for a missing or infinite value. `entry` is its position in a vector. */
export function notFinite(
  table: Table,
  row: number,
  name: string,
  value: number,
  entry?: number,
): UserError {
  const subject = `${entry === undefined ? "A value" : `Entry ${entry + 1}`} of ${quoted(name)}`;
  const cell = { row: table.rowIds[row], column: name };
  const data = { column: name, entry };
  if (!Number.isNaN(value)) {
    const hint = "Correct the value, or use impute or dropMissing with infinite: true first.";
    const message = `${subject} is infinite`;
    return new UserError({ code: "infinite-value", data, message, hint, cell });
  }
  const hint = "Fill the gaps with impute, or leave such rows out with dropMissing, first.";
  const message = `${subject} is missing`;
  return new UserError({ code: "missing-value", data, message, hint, cell });
}

function allFinite(values: Numbers): boolean {
  if (!(values instanceof Float64Array || Array.isArray(values))) return true;
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** The values of a number or boolean column. One that is missing or infinite is an error. */
export function finiteNumbers(table: Table, name: string): Numbers {
  const column = table.column(name);
  const { values } = column.type === "boolean" ? column : table.column(name, "number");
  if (allFinite(values)) return values;
  const row = Array.from(values).findIndex((value) => !Number.isFinite(value));
  throw notFinite(table, row, name, values[row]);
}

/** A vector column. An entry that is missing or infinite is an error. */
export function finiteVectors(table: Table, name: string): VectorColumn {
  const column = table.column(name, "vector");
  if (column.parts.every((part) => part.kind === "oneHot" || allFinite(part.values))) return column;
  for (let row = 0; row < column.rows; row++) {
    forEachEntry(column, row, (entry, value) => {
      if (!Number.isFinite(value)) throw notFinite(table, row, name, value, entry);
    });
  }
  return column;
}

/** `finiteVectors` for an ONNX graph: the column's tensor, with the other rows rejected. */
export function finiteTensor(graph: OnnxGraph, name: string): string {
  const { tensor } = graph.column(name);
  graph.requireFinite(tensor);
  return tensor;
}
