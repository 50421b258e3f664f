import { z } from "zod";
import { counted, quoted } from "@perspec/diagnostics";
import type { CheckContext, OnnxColumn, OnnxGraph } from "@perspec/plugin";
import { type Column, type Field, type Schema, type Table, withFields } from "@perspec/table";
import { fieldsNamed } from "./fields.ts";

/** The options of a stage that makes one column from each of those that it names. */
export interface PerColumnOptions {
  readonly columns: readonly string[];
  readonly as?: string | readonly string[];
}

export const newName = z.string().min(1);

export const asOption = z.union([newName, z.array(newName)]).optional().describe(
  "A name for the result, or a list with one for each column. Default: replace the columns.",
);

/** The name of the column that is made from entry `position` of `columns`. */
export function outputName({ columns, as = columns }: PerColumnOptions, position: number): string {
  return typeof as === "string" ? as : as[position];
}

function checkNames({ columns, as }: PerColumnOptions, context: CheckContext): boolean {
  if (as === undefined || columns.length === 0) return true;
  const names = [as].flat();
  if (names.length !== columns.length) {
    context.error({
      code: "name-count-mismatch",
      data: { names: names.length, columns: columns.length },
      message: `as has ${counted(names.length, "name")} for ${counted(columns.length, "column")}`,
      hint: "Give one name for each column, or leave as out to replace the columns.",
      option: ["as"],
    });
    return false;
  }
  const again = names.findIndex((name, position) => names.indexOf(name) < position);
  if (again < 0) return true;
  context.error({
    code: "duplicate-name",
    data: { column: names[again] },
    message: `as has the name ${quoted(names[again])} twice`,
    hint: "Give each result a name of its own.",
    option: ["as", again],
  });
  return true;
}

/** The schema after each named field has been mapped to a new one. */
export function mapFields(
  input: Schema,
  options: PerColumnOptions,
  context: CheckContext,
  map: (field: Field, position: number) => Omit<Field, "name" | "from">,
): Schema {
  const naming = checkNames(options, context) ? options : { columns: options.columns };
  const made = fieldsNamed(input, options.columns).map((field, position) => ({
    ...map(field, position),
    name: outputName(naming, position),
    from: [field.name],
  }));
  return withFields(input, ...made);
}

/** Maps each named column to a new one. A column that the table lacks is skipped. */
export function mapColumns(
  table: Table,
  options: PerColumnOptions,
  map: (name: string, position: number) => Column,
): Table {
  const made: [string, Column][] = [];
  options.columns.forEach((name, position) => {
    if (table.has(name)) made.push([outputName(options, position), map(name, position)]);
  });
  return table.withAll(made);
}

/** `mapColumns` for an ONNX graph. */
export function mapGraphColumns(
  graph: OnnxGraph,
  options: PerColumnOptions,
  map: (column: OnnxColumn, position: number) => OnnxColumn,
): void {
  const before = new Map(graph.columns);
  options.columns.forEach((name, position) => {
    const column = before.get(name);
    if (column) graph.columns.set(outputName(options, position), map(column, position));
  });
}

/** The `prune` hook of a stage whose state is lists with one item for each of `columns`. */
export function pruneColumns<State extends object, Options extends PerColumnOptions>(
  state: State,
  options: Options,
  needed: readonly string[],
): { state: State; options: Options } {
  const names = new Set(needed);
  const keep = <T>(list: readonly T[]): T[] =>
    list.filter((_, position) => names.has(options.columns[position]));
  if (options.columns.every((name) => names.has(name))) return { state, options };
  const as = options.as === undefined ? {} : { as: keep([options.as].flat()) };
  const lists = Object.entries(state).map(([key, list]) => [key, list && keep(list)]);
  return {
    state: Object.fromEntries(lists),
    options: { ...options, columns: keep(options.columns), ...as },
  };
}
