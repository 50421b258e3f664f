import type { SparkVersion } from "@perspec/random";
import type { ColumnType } from "@perspec/table";

export type OnnxElementType = "double" | "float" | "int64" | "int32" | "uint8" | "bool" | "string";

/** A constant. A `bool` one holds 1 and 0. */
export type OnnxTensor =
  & { readonly shape: readonly number[] }
  & (
    | { readonly type: "string"; readonly values: readonly string[] }
    | { readonly type: Exclude<OnnxElementType, "string">; readonly values: ArrayLike<number> }
  );

/** The name of a tensor in the graph, or a constant. An empty name omits an optional input. */
export type OnnxOperand = string | OnnxTensor;

/** A bare number is an integer. ONNX stores `float` and `floats` in single precision. */
export type OnnxAttribute =
  | number
  | string
  | OnnxTensor
  | { readonly float: number }
  | { readonly floats: ArrayLike<number> }
  | { readonly ints: ArrayLike<number> }
  | { readonly strings: readonly string[] };

export type OnnxAttributes = Readonly<Record<string, OnnxAttribute>>;

/** An operator call in full. */
export interface OnnxNode {
  readonly operator: string;
  readonly operands: readonly OnnxOperand[];
  readonly attributes?: OnnxAttributes;
  /** How many results it has. Default: 1. */
  readonly outputs?: number;
  /** For an operator that is in neither operator set 20 nor `ai.onnx.ml`. */
  readonly domain?: { readonly name: string; readonly version: number };
}

/** A column in the graph: strings for text, else doubles. Only vectors are wider than 1. */
export interface OnnxColumn {
  readonly type: ColumnType;
  readonly tensor: string;
}

/**
 * A graph under construction. Every column that flows through it is rows × some width. A `toOnnx`
 * hook may be called on more than one graph, so it must keep nothing between calls.
 */
export interface OnnxGraph {
  /** The columns so far, by name. */
  readonly columns: Map<string, OnnxColumn>;
  /** The string that stands for missing text, which no constant equals. A missing number is NaN. */
  readonly missingText: string;
  readonly sparkVersion: SparkVersion;
  /** A column that must exist. */
  column(name: string): OnnxColumn;
  /** Adds an operator of set 20 or of `ai.onnx.ml`, and returns the name of its result. */
  add(operator: string, operands: readonly OnnxOperand[], attributes?: OnnxAttributes): string;
  /** Adds any operator, and returns the names of its results. */
  addNode(node: OnnxNode): string[];
  /** A constant of doubles. Default shape: a list. */
  doubles(values: ArrayLike<number>, shape?: readonly number[]): OnnxTensor;
  /** A constant of 64-bit integers. Default shape: a list. */
  integers(values: ArrayLike<number>, shape?: readonly number[]): OnnxTensor;
  /** A list of these texts, or else of these numbers or booleans as doubles. */
  constant(values: readonly (string | number | boolean)[]): OnnxTensor;
  /** Marks the rows, rows × 1, that Perspec would reject or leave out. They get no answer. */
  reject(rows: string): void;
  /** Rejects the rows in which any number is missing or infinite. */
  requireFinite(numbers: string): void;
  /** Whether each row of a column has no value: booleans, rows × 1. */
  isMissing(column: OnnxColumn): string;
  /** Whether each row has a NaN, among numbers that are otherwise of one sign. */
  anyNaN(numbers: string): string;
  cast(tensor: string, type: OnnxElementType): string;
  toDouble(tensor: string): string;
  /** Indices as vectors. One that is `width` or more gives all zeros. */
  oneHot(indices: string, width: number): string;
  /** The given entries of each row. */
  pick(vectors: string, entries: readonly number[]): string;
  /** Each row's dot product with each of these vectors, plus its bias. */
  project(rows: string, vectors: readonly Float64Array[], biases?: readonly number[]): string;
}
