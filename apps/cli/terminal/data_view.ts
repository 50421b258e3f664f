import type { Field, Schema } from "perspec";
import { counted, grouped } from "@perspec/diagnostics";
import type { Cell } from "@perspec/table";
import { grid, section } from "./grid.ts";
import { stdout } from "./streams.ts";
import { clip, flow, formatCell, stripControlCharacters } from "./text.ts";

const MAX_COLUMNS_LISTED = 200;

/** `number`, `text(12)` with its distinct values, `vector(40)` with its width. */
export function formatType({ type, width, categories }: Field): string {
  const size = type === "vector" ? width ?? "?" : type === "text" ? categories : undefined;
  return size === undefined ? type : `${type}(${size})`;
}

/** Entries separated by commas, on as many indented lines as they need. */
export function commaList(entries: readonly string[], indent = "  "): string[] {
  const shown = entries.slice(0, MAX_COLUMNS_LISTED);
  if (entries.length > shown.length) {
    shown.push(`and ${grouped(entries.length - shown.length)} more`);
  }
  const pieces = shown.map((entry, i) =>
    clip(stripControlCharacters(entry), stdout.width - indent.length - 1) +
    (i < shown.length - 1 ? "," : "")
  );
  return flow(pieces, stdout.width - indent.length).map((line) => indent + line);
}

/** The schema in a few lines. */
export function schemaView(schema: Schema, rows: number): string[] {
  return section(
    `Schema: ${counted(rows, "row")}, ${counted(schema.length, "column")}`,
    commaList(
      schema.map((field) =>
        `${field.name}: ${formatType(field)}${
          field.missing ? ` (${grouped(field.missing)} missing)` : ""
        }`
      ),
    ),
  );
}

/** The first rows, as far as they fit the window. */
export function headView(schema: Schema, head: readonly (readonly Cell[])[]): string[] {
  if (head.length === 0) return [];
  return section(
    `First ${counted(head.length, "row")}`,
    grid(schema.map(({ name, type }, i) => ({
      title: name,
      cells: head.map((row) => formatCell(row[i])),
      alignRight: type === "number",
      minWidth: type === "number" ? undefined : 24,
    }))),
  );
}
