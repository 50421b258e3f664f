import type { SparkVersion } from "@perspec/random";
import type { ColumnType } from "@perspec/table";

/** A constant. */
export type OnnxTensor =
  & { readonly shape: readonly number[] }
  & (
    | { readonly type: "string"; readonly values: readonly string[] }
    | { readonly type: "int64" | "double"; readonly values: ArrayLike<number> }
  );

/** The name of a tensor in the graph, or a constant. */
export type OnnxOperand = string | OnnxTensor;

/** An operator's attributes. Each is a whole number or a tensor. */
export type OnnxAttributes = Readonly<Record<string, number | OnnxTensor>>;

/** A column in the graph: strings for text, else doubles. Only vectors are wider than 1. */
export interface OnnxColumn {
  readonly type: ColumnType;
  readonly tensor: string;
}

/** A graph under construction. Every column that flows through it is rows × some width. */
export interface OnnxGraph {
  /** The columns so far, by name. */
  readonly columns: Map<string, OnnxColumn>;
  /** The string that stands for missing text. A missing number is NaN. */
  readonly missingText: string;
  readonly sparkVersion: SparkVersion;
  /** Adds an operator, and returns the name of its result. */
  add(operator: string, operands: readonly OnnxOperand[], attributes?: OnnxAttributes): string;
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
  /** Whether each row has a NaN, among numbers that are otherwise of one sign. */
  anyNaN(numbers: string): string;
  toDouble(tensor: string): string;
  /** Indices as vectors. One that is `width` or more gives all zeros. */
  oneHot(indices: string, width: number): string;
  /** The given entries of each row. */
  pick(vectors: string, entries: readonly number[]): string;
  /** Each row's dot product with each of these vectors, plus its bias. */
  project(rows: string, vectors: readonly Float64Array[], biases?: readonly number[]): string;
}
