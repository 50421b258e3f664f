import type { OnnxColumn, OnnxGraph } from "@perspec/plugin";
import { type Attributes, ELEMENT_TYPES, ML_DOMAIN, type Node, type Tensor } from "./protobuf.ts";

/** The name of a tensor in the graph, or a constant. */
export type Operand = string | Tensor;

export function doubles(
  values: ArrayLike<number>,
  shape: readonly number[] = [values.length],
): Tensor {
  return { type: "double", values, shape };
}

export function integers(
  values: ArrayLike<number>,
  shape: readonly number[] = [values.length],
): Tensor {
  return { type: "int64", values, shape };
}

/** A constant of these texts, or else of these numbers or booleans as doubles. */
export function constantOf(values: readonly (string | number | boolean)[]): Tensor {
  if (typeof values[0] !== "string") return doubles(values.map(Number));
  return { type: "string", values: values as string[], shape: [values.length] };
}

/** The whole numbers from 0 up to, but without, `count`. */
export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** A graph under construction. Every tensor that flows through it is rows × some width. */
export class Graph implements OnnxGraph {
  readonly columns = new Map<string, OnnxColumn>();
  readonly sparkVersion = 4;
  readonly doubles = doubles;
  readonly integers = integers;
  readonly constant = constantOf;
  readonly nodes: Node[] = [];
  readonly constants = new Map<string, Tensor>();
  private readonly taken: Set<string>;
  private anyRejection?: string;

  /** `ports` are the names of the inputs and outputs; `missingText` stands for missing text. */
  constructor(ports: readonly string[], readonly missingText: string) {
    this.taken = new Set(ports);
  }

  /** Adds an operator, and returns the name of its result. */
  add(operator: string, operands: readonly Operand[], attributes: Attributes = {}): string {
    return this.addAs(this.freshName(operator), operator, operands, attributes);
  }

  /** As `add`, for a result whose name is given. */
  addAs(
    output: string,
    operator: string,
    operands: readonly Operand[],
    attributes: Attributes = {},
  ): string {
    const inputs = operands.map((operand) => {
      if (typeof operand === "string") return operand;
      const name = this.freshName("constant");
      this.constants.set(name, operand);
      return name;
    });
    const domain = operator === "LabelEncoder" ? ML_DOMAIN : undefined;
    this.nodes.push({ operator, domain, inputs, output, attributes });
    return output;
  }

  /** Marks the rows, rows × 1, that Perspec would refuse or leave out. They get no answer. */
  reject(rows: string): void {
    this.anyRejection = this.anyRejection ? this.add("Or", [this.anyRejection, rows]) : rows;
  }

  /** Rejects the rows in which any number is missing or infinite. */
  requireFinite(numbers: string): void {
    this.reject(this.anyNaN(this.add("Sub", [numbers, numbers])));
  }

  /** All the rejected rows. The features are always checked, so there is a mark by the end. */
  get rejected(): string {
    return this.anyRejection!;
  }

  /** Whether each row has a NaN, among numbers that are otherwise of one sign. */
  anyNaN(numbers: string): string {
    return this.add("IsNaN", [this.add("ReduceSum", [numbers, integers([1])])]);
  }

  toDouble(tensor: string): string {
    return this.add("Cast", [tensor], { to: ELEMENT_TYPES.double });
  }

  /** Indices as vectors. One that is `width` or more gives all zeros. */
  oneHot(indices: string, width: number): string {
    return this.toDouble(this.add("Equal", [indices, integers(upTo(width))]));
  }

  /** The given entries of each row. */
  pick(vectors: string, entries: readonly number[]): string {
    return this.add("Gather", [vectors, integers(entries)], { axis: 1 });
  }

  /** Each row's dot product with each of these vectors, plus its bias. */
  project(rows: string, vectors: readonly Float64Array[], biases?: readonly number[]): string {
    const width = vectors[0].length;
    const matrix = new Float64Array(vectors.length * width);
    vectors.forEach((vector, i) => matrix.set(vector, i * width));
    const operands = [rows, doubles(matrix, [vectors.length, width])];
    return this.add("Gemm", biases ? [...operands, doubles(biases)] : operands, { transB: 1 });
  }

  private freshName(stem: string): string {
    let name = `${stem}_${this.taken.size}`;
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}
