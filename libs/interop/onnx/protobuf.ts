/**
 * The part of ONNX that Perspec writes, and its encoding. The field numbers are onnx.proto's.
 *
 * @module
 */
import { PbfWriter } from "pbf";
import type { OnnxAttribute, OnnxAttributes, OnnxElementType, OnnxTensor } from "@perspec/plugin";

export const ELEMENT_TYPES: Readonly<Record<OnnxElementType, number>> = {
  float: 1,
  uint8: 2,
  int32: 6,
  int64: 7,
  string: 8,
  bool: 9,
  double: 11,
};

const ATTRIBUTE_TYPES = { float: 1, int: 2, string: 3, tensor: 4, floats: 6, ints: 7, strings: 8 };

/** That of ONNX 1.15, the first whose LabelEncoder takes doubles. */
const IR_VERSION = 9;

export interface Node {
  readonly operator: string;
  readonly domain: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly attributes: OnnxAttributes;
}

/** An input or output. Its first dimension is the rows, however many; `shape` has the others. */
export interface Port {
  readonly name: string;
  readonly type: OnnxElementType;
  readonly shape: readonly number[];
}

export interface OnnxModel {
  readonly name: string;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  readonly nodes: readonly Node[];
  readonly constants: ReadonlyMap<string, OnnxTensor>;
  /** The version of each domain. */
  readonly operatorSets: ReadonlyMap<string, number>;
  readonly metadata: Readonly<Record<string, string>>;
}

function message(pbf: PbfWriter, field: number, writeFields: () => void): void {
  pbf.writeMessage(field, writeFields, undefined);
}

function writeTensor(pbf: PbfWriter, { shape, type, values }: OnnxTensor): void {
  for (const size of shape) pbf.writeVarintField(1, size);
  pbf.writeVarintField(2, ELEMENT_TYPES[type]);
  if (type === "string") { for (const text of values) pbf.writeStringField(6, text); }
  else if (type === "double") pbf.writePackedDouble(10, values as number[]);
  else if (type === "float") pbf.writePackedFloat(4, values as number[]);
  else pbf.writePackedVarint(type === "int64" ? 7 : 5, values as number[]);
}

/** Writes an attribute's value, and returns its type. */
function writeValue(pbf: PbfWriter, value: OnnxAttribute): keyof typeof ATTRIBUTE_TYPES {
  if (typeof value === "number") {
    pbf.writeVarintField(3, value);
    return "int";
  }
  if (typeof value === "string") {
    pbf.writeStringField(4, value);
    return "string";
  }
  if ("float" in value) {
    pbf.writeFloatField(2, value.float);
    return "float";
  }
  if ("floats" in value) {
    pbf.writePackedFloat(7, value.floats as number[]);
    return "floats";
  }
  if ("ints" in value) {
    pbf.writePackedVarint(8, value.ints as number[]);
    return "ints";
  }
  if ("strings" in value) {
    for (const text of value.strings) pbf.writeStringField(9, text);
    return "strings";
  }
  message(pbf, 5, () => writeTensor(pbf, value));
  return "tensor";
}

function writeNode(pbf: PbfWriter, { operator, domain, inputs, outputs, attributes }: Node): void {
  for (const input of inputs) pbf.writeStringField(1, input);
  for (const output of outputs) pbf.writeStringField(2, output);
  pbf.writeStringField(4, operator);
  for (const [name, value] of Object.entries(attributes)) {
    message(pbf, 5, () => {
      pbf.writeStringField(1, name);
      const type = writeValue(pbf, value);
      pbf.writeVarintField(20, ATTRIBUTE_TYPES[type]);
    });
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
  for (const [domain, version] of model.operatorSets) {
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
