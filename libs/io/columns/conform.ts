import { quoted, UserError } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import {
  cellAt,
  type Column,
  columnLength,
  type Field,
  missingCount,
  type Schema,
  type Table,
  type TextColumn,
  textColumn,
  vectorColumn,
} from "@perspec/table";
import { Findings } from "../findings.ts";
import { settleTypes } from "./settle_types.ts";

/** The fields whose types bind new rows, by name. A column that had no values binds nothing. */
export function bindingFields(like: Schema = []): Map<string, Field> {
  return new Map(like.filter((field) => !field.empty).map((field) => [field.name, field]));
}

export function isEmpty(column: Column): boolean {
  return missingCount(column) === columnLength(column);
}

/** A column of this type in which no row has a value. */
export function emptyColumn(
  { type, width = 1 }: Pick<Field, "type" | "width">,
  rows: number,
): Column {
  if (type === "text") return { type, codes: new Int8Array(rows).fill(-1), dictionary: [] };
  const values = new Float64Array(rows).fill(NaN);
  if (type !== "vector") return { type, values };
  const offsets = Uint32Array.from({ length: rows + 1 }, (_, row) => row);
  const indices = new Uint32Array(rows);
  return vectorColumn(rows, [{ kind: "sparse", width, offsets, indices, values }]);
}

/** The same cells, spelt out. */
export function asText(column: Column): TextColumn {
  if (column.type === "text") return column;
  const length = columnLength(column);
  return textColumn(Array.from({ length }, (_, row) => cellAt(column, row)?.toString()));
}

function shapeOf(type: Field["type"], width?: number): string {
  return type === "vector" ? `vectors${width ? ` of width ${width}` : ""}` : `${type} values`;
}

function conformColumn(column: Column, field: Field, locate: Dataset["locate"]): Column {
  const { name, type } = field;
  const width = column.type === "vector" ? column.width : undefined;
  if (column.type === type && (field.width ?? width) === width) return column;
  if (isEmpty(column)) return emptyColumn(field, columnLength(column));
  if (type === "vector" || column.type === "vector") {
    throw new UserError({
      message: `Column ${quoted(name)} holds ${shapeOf(column.type, width)}, but in the training ` +
        `data it held ${shapeOf(type, field.width)}`,
      hint: "Give it the same form.",
      location: locate(0, name),
    });
  }
  const rule = { name, type, trained: true, markers: field.missingMarkers };
  return settleTypes([rule], [asText(column)], { findings: new Findings(), locate }).columns[0];
}

/** A table whose columns have the types of their namesakes in `like`, or an error at the cell. */
export function conform(table: Table, like: Schema, locate: Dataset["locate"]): Table {
  const at: Dataset["locate"] = (row, name) => locate(table.rowIds[row], name);
  const changed: [string, Column][] = [];
  for (const field of like) {
    if (field.empty || !table.has(field.name)) continue;
    const column = table.column(field.name);
    const conformed = conformColumn(column, field, at);
    if (conformed !== column) changed.push([field.name, conformed]);
  }
  return changed.length > 0 ? table.withAll(changed) : table;
}
