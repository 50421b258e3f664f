import { quoted } from "@perspec/diagnostics";
import type {
  OnnxAttributes,
  OnnxColumn,
  OnnxElementType,
  OnnxGraph,
  OnnxNode,
  OnnxOperand,
  OnnxTensor,
} from "@perspec/plugin";
import type { SparkVersion } from "@perspec/random";
import { rowRange } from "@perspec/table";
import { findDomain, STANDARD_DOMAIN } from "./domains.ts";
import { ELEMENT_TYPES, type Node } from "./protobuf.ts";

/** The graph that `toOnnx` hooks build. Its methods are documented in `OnnxGraph`. */
export class Graph implements OnnxGraph {
  readonly columns = new Map<string, OnnxColumn>();
  readonly nodes: Node[] = [];
  readonly constants = new Map<string, OnnxTensor>();
  readonly operatorSets = new Map([[STANDARD_DOMAIN.name, STANDARD_DOMAIN.version]]);
  private readonly taken: Set<string>;
  private anyRejection?: string;

  /** `ports` are the names of the inputs and outputs. */
  constructor(
    ports: readonly string[],
    readonly missingText: string,
    readonly sparkVersion: SparkVersion,
  ) {
    this.taken = new Set(ports);
  }

  column(name: string): OnnxColumn {
    const column = this.columns.get(name);
    if (!column) throw new RangeError(`The graph has no column ${quoted(name)}`);
    return column;
  }

  add(operator: string, operands: readonly OnnxOperand[], attributes?: OnnxAttributes): string {
    return this.addNode({ operator, operands, attributes })[0];
  }

  /** `outputs` names the results, where they are outputs of the graph. */
  addNode(
    { operator, operands, attributes = {}, domain = findDomain(operator), ...node }: OnnxNode,
    outputs: string[] = Array.from({ length: node.outputs ?? 1 }, () => this.freshName(operator)),
  ): string[] {
    for (const [name, value] of Object.entries(attributes)) {
      if (typeof value !== "number" || Number.isInteger(value)) continue;
      throw new TypeError(`The attribute ${name} is no integer; write { float: ${value} }`);
    }
    const inputs = operands.map((operand) => {
      if (typeof operand === "string") return operand;
      const name = this.freshName("constant");
      this.constants.set(name, operand);
      return name;
    });
    const version = Math.max(domain.version, this.operatorSets.get(domain.name) ?? 0);
    this.operatorSets.set(domain.name, version);
    this.nodes.push({ operator, domain: domain.name, inputs, outputs, attributes });
    return outputs;
  }

  doubles(values: ArrayLike<number>, shape: readonly number[] = [values.length]): OnnxTensor {
    return { type: "double", values, shape };
  }

  integers(values: ArrayLike<number>, shape: readonly number[] = [values.length]): OnnxTensor {
    return { type: "int64", values, shape };
  }

  constant(values: readonly (string | number | boolean)[]): OnnxTensor {
    const shape = [values.length];
    return typeof values[0] === "string"
      ? { type: "string", values: values as string[], shape }
      : { type: "double", values: values.map(Number), shape };
  }

  reject(rows: string): void {
    this.anyRejection = this.anyRejection ? this.add("Or", [this.anyRejection, rows]) : rows;
  }

  requireFinite(numbers: string): void {
    this.reject(this.anyNaN(this.add("Sub", [numbers, numbers])));
  }

  /** The mask of all rejected rows. It always exists, because the features are always checked. */
  get rejected(): string {
    return this.anyRejection!;
  }

  /** Every string that a constant or an attribute holds. */
  get texts(): Set<string> {
    const attributes = this.nodes.flatMap((node) => Object.values(node.attributes));
    return new Set([...this.constants.values(), ...attributes].flatMap((value) => {
      if (typeof value !== "object") return typeof value === "string" ? [value] : [];
      if ("strings" in value) return value.strings;
      return "type" in value && value.type === "string" ? value.values : [];
    }));
  }

  isMissing({ type, tensor }: OnnxColumn): string {
    if (type === "text") return this.add("Equal", [tensor, this.constant([this.missingText])]);
    return type === "vector" ? this.anyNaN(this.add("Abs", [tensor])) : this.add("IsNaN", [tensor]);
  }

  anyNaN(numbers: string): string {
    return this.add("IsNaN", [this.add("ReduceSum", [numbers, this.integers([1])])]);
  }

  cast(tensor: string, type: OnnxElementType): string {
    return this.add("Cast", [tensor], { to: ELEMENT_TYPES[type] });
  }

  toDouble(tensor: string): string {
    return this.cast(tensor, "double");
  }

  oneHot(indices: string, width: number): string {
    return this.toDouble(this.add("Equal", [indices, this.integers(rowRange(0, width))]));
  }

  pick(vectors: string, entries: readonly number[]): string {
    return this.add("Gather", [vectors, this.integers(entries)], { axis: 1 });
  }

  project(rows: string, vectors: readonly Float64Array[], biases?: readonly number[]): string {
    const width = vectors[0].length;
    const matrix = new Float64Array(vectors.length * width);
    vectors.forEach((vector, i) => matrix.set(vector, i * width));
    const operands = [rows, this.doubles(matrix, [vectors.length, width])];
    return this.add("Gemm", biases ? [...operands, this.doubles(biases)] : operands, { transB: 1 });
  }

  private freshName(stem: string): string {
    let name = `${stem}_${this.taken.size}`;
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return name;
  }
}
