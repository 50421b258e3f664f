/**
 * The part of ONNX that Perspec writes, and its encoding. The field numbers are onnx.proto's.
 *
 * @module
 */
import { PbfWriter } from "pbf";

export const ELEMENT_TYPES = { int64: 7, string: 8, double: 11 };
export type ElementType = keyof typeof ELEMENT_TYPES;

export const ML_DOMAIN = "ai.onnx.ml";

/** Those of ONNX 1.15, the first whose LabelEncoder takes doubles. */
const IR_VERSION = 9;
const OPERATOR_SETS = [["", 20], [ML_DOMAIN, 4]] as const;
const ATTRIBUTE_TYPES = { int: 2, tensor: 4 };

export type Tensor =
  & { readonly shape: readonly number[] }
  & (
    | { readonly type: "string"; readonly values: readonly string[] }
    | { readonly type: "int64" | "double"; readonly values: ArrayLike<number> }
  );

/** Each is a whole number or a tensor. */
export type Attributes = Readonly<Record<string, number | Tensor>>;

export interface Node {
  readonly operator: string;
  readonly domain?: string;
  readonly inputs: readonly string[];
  readonly output: string;
  readonly attributes: Attributes;
}

/** An input or output. Its first dimension is the rows, however many; `shape` has the others. */
export interface Port {
  readonly name: string;
  readonly type: ElementType;
  readonly shape: readonly number[];
}

export interface OnnxModel {
  readonly name: string;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  readonly nodes: readonly Node[];
  readonly constants: ReadonlyMap<string, Tensor>;
  readonly metadata: Readonly<Record<string, string>>;
}

function message(pbf: PbfWriter, field: number, writeFields: () => void): void {
  pbf.writeMessage(field, writeFields, undefined);
}

function writeTensor(pbf: PbfWriter, tensor: Tensor): void {
  for (const size of tensor.shape) pbf.writeVarintField(1, size);
  pbf.writeVarintField(2, ELEMENT_TYPES[tensor.type]);
  if (tensor.type === "string") {
    for (const text of tensor.values) pbf.writeStringField(6, text);
  } else if (tensor.type === "int64") {
    pbf.writePackedVarint(7, tensor.values as number[]);
  } else {
    pbf.writePackedDouble(10, tensor.values as number[]);
  }
}

function writeAttribute(pbf: PbfWriter, name: string, value: number | Tensor): void {
  pbf.writeStringField(1, name);
  if (typeof value === "number") pbf.writeVarintField(3, value);
  else message(pbf, 5, () => writeTensor(pbf, value));
  pbf.writeVarintField(20, ATTRIBUTE_TYPES[typeof value === "number" ? "int" : "tensor"]);
}

function writeNode(pbf: PbfWriter, { operator, domain, inputs, output, attributes }: Node): void {
  for (const input of inputs) pbf.writeStringField(1, input);
  pbf.writeStringField(2, output);
  pbf.writeStringField(4, operator);
  for (const [name, value] of Object.entries(attributes)) {
    message(pbf, 5, () => writeAttribute(pbf, name, value));
  }
  if (domain) pbf.writeStringField(7, domain);
}

function writePort(pbf: PbfWriter, { name, type, shape }: Port): void {
  const writeShape = (): void => {
    message(pbf, 1, () => pbf.writeStringField(2, "rows"));
    for (const size of shape) message(pbf, 1, () => pbf.writeVarintField(1, size));
  };
  const writeTensorType = (): void => {
    pbf.writeVarintField(1, ELEMENT_TYPES[type]);
    message(pbf, 2, writeShape);
  };
  pbf.writeStringField(1, name);
  message(pbf, 2, () => message(pbf, 1, writeTensorType));
}

function writeGraph(pbf: PbfWriter, model: OnnxModel): void {
  for (const node of model.nodes) message(pbf, 1, () => writeNode(pbf, node));
  pbf.writeStringField(2, model.name);
  for (const [name, tensor] of model.constants) {
    message(pbf, 5, () => {
      writeTensor(pbf, tensor);
      pbf.writeStringField(8, name);
    });
  }
  for (const port of model.inputs) message(pbf, 11, () => writePort(pbf, port));
  for (const port of model.outputs) message(pbf, 12, () => writePort(pbf, port));
}

/** The bytes of a `.onnx` file. */
export function encodeModel(model: OnnxModel): Uint8Array {
  const pbf = new PbfWriter();
  pbf.writeVarintField(1, IR_VERSION);
  pbf.writeStringField(2, "perspec");
  message(pbf, 7, () => writeGraph(pbf, model));
  for (const [domain, version] of OPERATOR_SETS) {
    message(pbf, 8, () => {
      pbf.writeStringField(1, domain);
      pbf.writeVarintField(2, version);
    });
  }
  for (const [key, value] of Object.entries(model.metadata)) {
    message(pbf, 14, () => {
      pbf.writeStringField(1, key);
      pbf.writeStringField(2, value);
    });
  }
  return pbf.finish();
}
