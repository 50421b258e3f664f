import { memoize, type OnnxColumn, type OnnxGraph } from "@perspec/plugin";
import { codeArray, columnLength, rowLoops, rowRange, type TextColumn } from "@perspec/table";
import type { Category, ScalarColumn } from "./count.ts";
import { type InvalidOptions, poolsRareValues } from "./options.ts";

/** Categories by index. A number n stands for 0 to n - 1, each of which is its own index. */
export type Categories = readonly Category[] | number;

export type Indices = Int8Array | Int16Array | Int32Array | number[];

/** Up to this many rows, building a lookup table by code takes more time than it saves. */
const FEW_ROWS = 64;

const categoryPositions = memoize((
  categories: readonly Category[],
): ReadonlyMap<Category, number> =>
  new Map(categories.map((category, index) => [category, index]))
);

export function categoryCount(categories: Categories): number {
  return typeof categories === "number" ? categories : categories.length;
}

function lookUpText(
  { codes, dictionary }: TextColumn,
  positions: ReadonlyMap<Category, number>,
  out: Indices,
): void {
  const invalid = positions.size;
  const indexOf = (code: number): number =>
    code < 0 ? invalid : positions.get(dictionary.at(code)!) ?? invalid;
  if (codes.length <= Math.max(dictionary.length, FEW_ROWS)) {
    for (let row = 0; row < codes.length; row++) out[row] = indexOf(codes[row]);
    return;
  }
  const byCode = Int32Array.from({ length: dictionary.length }, (_, code) => indexOf(code));
  rowLoops.lookUp(out, byCode, codes, invalid);
}

/** Each row's index, or the count of categories for a missing or unknown value. */
export function lookUp(column: ScalarColumn, categories: Categories): Indices {
  const rows = columnLength(column);
  // Allocating a typed array would be most of the time that it takes to score a single row.
  const out = rows === 1 ? [0] : codeArray(categoryCount(categories) + 1, rows);
  if (column.type === "text") {
    lookUpText(column, categoryPositions(categories as readonly Category[]), out);
    return out;
  }
  const { type, values } = column;
  if (typeof categories === "number") {
    rowLoops.keepBelow(out, categories, values, categories);
    return out;
  }
  const positions = categoryPositions(categories);
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    const category = type === "boolean" && !Number.isNaN(value) ? value === 1 : value;
    out[row] = positions.get(category) ?? categories.length;
  }
  return out;
}

/** `lookUp` for an ONNX graph. It rejects the rows that Perspec would stop at or leave out. */
export function lookUpInGraph(
  graph: OnnxGraph,
  column: OnnxColumn,
  categories: Categories,
  options: InvalidOptions,
): string {
  const count = categoryCount(categories);
  const invalid = graph.integers([count]);
  const positions = rowRange(0, count);
  // LabelEncoder needs at least one key.
  const indices = count === 0
    ? graph.add("Mul", [graph.cast(graph.isMissing(column), "int64"), invalid])
    : graph.add("LabelEncoder", [column.tensor], {
      keys_tensor: typeof categories === "number"
        ? graph.doubles(positions)
        : graph.constant(categories),
      values_tensor: graph.integers(positions),
      default_tensor: invalid,
    });
  if (options.handleInvalid !== "keep") {
    graph.reject(
      poolsRareValues(options) ? graph.isMissing(column) : graph.add("Equal", [indices, invalid]),
    );
  }
  return indices;
}
