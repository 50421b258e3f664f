import type { z } from "zod";
import { type Category, type HandleInvalid, type stages, targetOf } from "@perspec/features";
import type { Stage } from "@perspec/plugin";
import type { ColumnType } from "@perspec/table";
import { constantOf, doubles, type Graph, integers, upTo } from "./graph.ts";

/** A column in the graph: strings for text, else doubles. Only vectors are wider than 1. */
export interface GraphColumn {
  readonly type: ColumnType;
  readonly tensor: string;
}

export type Columns = Map<string, GraphColumn>;

/** Adds a stage's `transform` to the graph, and updates the columns to match. */
export type Convert<Options, State> = (
  graph: Graph,
  columns: Columns,
  options: Options,
  state: State,
) => void;

/** The type checker sees to it that each built-in stage has a converter. */
type Converters = {
  readonly [S in typeof stages[number] as S["name"]]: S extends
    Stage<string, infer Options, infer State> ? Convert<z.output<Options>, State> : never;
};

function mapColumns(
  columns: Columns,
  options: Parameters<typeof targetOf>[0],
  map: (column: GraphColumn, position: number) => GraphColumn,
): void {
  const before = new Map(columns);
  options.columns.forEach((name, position) => {
    const column = before.get(name);
    if (column) columns.set(targetOf(options, position), map(column, position));
  });
}

function isMissing(graph: Graph, { type, tensor }: GraphColumn): string {
  if (type === "text") return graph.add("Equal", [tensor, constantOf([graph.missingText])]);
  return graph.anyNaN(graph.add("Abs", [tensor]));
}

/** Each row's index among the categories; their count for a value that is not among them. */
function lookUp(
  graph: Graph,
  { tensor }: GraphColumn,
  categories: readonly Category[],
  handleInvalid: HandleInvalid,
): string {
  const invalid = integers([categories.length]);
  const indices = graph.add("LabelEncoder", [tensor], {
    keys_tensor: constantOf(categories),
    values_tensor: integers(upTo(categories.length)),
    default_tensor: invalid,
  });
  if (handleInvalid !== "keep") graph.reject(graph.add("Equal", [indices, invalid]));
  return indices;
}

function finite(graph: Graph, columns: Columns, name: string): string {
  const { tensor } = columns.get(name)!;
  graph.requireFinite(tensor);
  return tensor;
}

export const STAGE_CONVERTERS: Converters = {
  drop(_, columns, options) {
    for (const name of options.columns) columns.delete(name);
  },

  select(_, columns, options) {
    const kept = new Set(options.columns);
    for (const name of columns.keys()) if (!kept.has(name)) columns.delete(name);
  },

  dropMissing(graph, columns, options) {
    for (const name of options.columns) {
      if (columns.has(name)) graph.reject(isMissing(graph, columns.get(name)!));
    }
  },

  impute: (graph, columns, options, { fills }) =>
    mapColumns(columns, options, (column, position) => {
      const operands = [isMissing(graph, column), constantOf([fills[position]]), column.tensor];
      return { ...column, tensor: graph.add("Where", operands) };
    }),

  index: (graph, columns, options, { categories }) =>
    mapColumns(columns, options, (column, position) => {
      const indices = lookUp(graph, column, categories[position], options.handleInvalid);
      return { type: "number", tensor: graph.toDouble(indices) };
    }),

  oneHot: (graph, columns, options, state) =>
    mapColumns(columns, options, (column, position) => {
      const { handleInvalid, dropLast } = options;
      const learned = state.categories[position];
      const categories = typeof learned === "number" ? upTo(learned) : learned;
      const width = categories.length + Number(handleInvalid === "keep") - Number(dropLast);
      const indices = lookUp(graph, column, categories, handleInvalid);
      return { type: "vector", tensor: graph.oneHot(indices, width) };
    }),

  assemble(graph, columns, options) {
    const parts = options.columns.map((name) => columns.get(name)!.tensor);
    const tensor = graph.add("Concat", parts, { axis: 1 });
    graph.requireFinite(tensor);
    columns.set(options.as, { type: "vector", tensor });
  },

  pca(graph, columns, { column, as = column }, { components }) {
    const tensor = graph.project(finite(graph, columns, column), components);
    columns.set(as, { type: "vector", tensor });
  },

  standardScale(graph, columns, { column, as = column, withMean, withStd }, { mean, std }) {
    let tensor = finite(graph, columns, column);
    if (withMean) tensor = graph.add("Sub", [tensor, doubles(mean)]);
    if (withStd) tensor = graph.add("Mul", [tensor, doubles(std.map((s) => s === 0 ? 0 : 1 / s))]);
    columns.set(as, { type: "vector", tensor });
  },
};
