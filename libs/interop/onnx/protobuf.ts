/**
 * The part of ONNX that Perspec writes, and its encoding.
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

/** The field numbers of the messages in onnx.proto. */
const MODEL = { irVersion: 1, producerName: 2, graph: 7, opsetImport: 8, metadataProps: 14 };
const OPERATOR_SET = { domain: 1, version: 2 };
const ENTRY = { key: 1, value: 2 };
const GRAPH = { node: 1, name: 2, initializer: 5, input: 11, output: 12 };
const NODE = { input: 1, output: 2, opType: 4, attribute: 5, domain: 7 };
const ATTRIBUTE = { name: 1, f: 2, i: 3, s: 4, t: 5, floats: 7, ints: 8, strings: 9, type: 20 };
const TENSOR = {
  dims: 1,
  dataType: 2,
  floatData: 4,
  int32Data: 5,
  stringData: 6,
  int64Data: 7,
  name: 8,
  doubleData: 10,
};
const VALUE_INFO = { name: 1, type: 2 };
const TYPE = { tensorType: 1 };
const TENSOR_TYPE = { elemType: 1, shape: 2 };
const SHAPE = { dim: 1 };
const DIMENSION = { value: 1, param: 2 };

/** The IR version of ONNX 1.15, the first whose LabelEncoder takes doubles. */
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
  for (const size of shape) pbf.writeVarintField(TENSOR.dims, size);
  pbf.writeVarintField(TENSOR.dataType, ELEMENT_TYPES[type]);
  if (type === "string") {
    for (const text of values) {
      pbf.writeStringField(TENSOR.stringData, text);
    }
  } else if (type === "double") pbf.writePackedDouble(TENSOR.doubleData, values as number[]);
  else if (type === "float") pbf.writePackedFloat(TENSOR.floatData, values as number[]);
  else {pbf.writePackedVarint(
      type === "int64" ? TENSOR.int64Data : TENSOR.int32Data,
      values as number[],
    );}
}

/** Writes an attribute's value, and returns its type. */
function writeValue(pbf: PbfWriter, value: OnnxAttribute): keyof typeof ATTRIBUTE_TYPES {
  if (typeof value === "number") {
    pbf.writeVarintField(ATTRIBUTE.i, value);
    return "int";
  }
  if (typeof value === "string") {
    pbf.writeStringField(ATTRIBUTE.s, value);
    return "string";
  }
  if ("float" in value) {
    pbf.writeFloatField(ATTRIBUTE.f, value.float);
    return "float";
  }
  if ("floats" in value) {
    pbf.writePackedFloat(ATTRIBUTE.floats, value.floats as number[]);
    return "floats";
  }
  if ("ints" in value) {
    pbf.writePackedVarint(ATTRIBUTE.ints, value.ints as number[]);
    return "ints";
  }
  if ("strings" in value) {
    for (const text of value.strings) pbf.writeStringField(ATTRIBUTE.strings, text);
    return "strings";
  }
  message(pbf, ATTRIBUTE.t, () => writeTensor(pbf, value));
  return "tensor";
}

function writeNode(pbf: PbfWriter, { operator, domain, inputs, outputs, attributes }: Node): void {
  for (const input of inputs) pbf.writeStringField(NODE.input, input);
  for (const output of outputs) pbf.writeStringField(NODE.output, output);
  pbf.writeStringField(NODE.opType, operator);
  for (const [name, value] of Object.entries(attributes)) {
    message(pbf, NODE.attribute, () => {
      pbf.writeStringField(ATTRIBUTE.name, name);
      const type = writeValue(pbf, value);
      pbf.writeVarintField(ATTRIBUTE.type, ATTRIBUTE_TYPES[type]);
    });
  }
  if (domain) pbf.writeStringField(NODE.domain, domain);
}

function writePort(pbf: PbfWriter, { name, type, shape }: Port): void {
  const writeShape = (): void => {
    message(pbf, SHAPE.dim, () => pbf.writeStringField(DIMENSION.param, "rows"));
    for (const size of shape) {
      message(pbf, SHAPE.dim, () => pbf.writeVarintField(DIMENSION.value, size));
    }
  };
  const writeTensorType = (): void => {
    pbf.writeVarintField(TENSOR_TYPE.elemType, ELEMENT_TYPES[type]);
    message(pbf, TENSOR_TYPE.shape, writeShape);
  };
  pbf.writeStringField(VALUE_INFO.name, name);
  message(pbf, VALUE_INFO.type, () => message(pbf, TYPE.tensorType, writeTensorType));
}

function writeGraph(pbf: PbfWriter, model: OnnxModel): void {
  for (const node of model.nodes) message(pbf, GRAPH.node, () => writeNode(pbf, node));
  pbf.writeStringField(GRAPH.name, model.name);
  for (const [name, tensor] of model.constants) {
    message(pbf, GRAPH.initializer, () => {
      writeTensor(pbf, tensor);
      pbf.writeStringField(TENSOR.name, name);
    });
  }
  for (const port of model.inputs) message(pbf, GRAPH.input, () => writePort(pbf, port));
  for (const port of model.outputs) message(pbf, GRAPH.output, () => writePort(pbf, port));
}

/** The bytes of a `.onnx` file. */
export function encodeModel(model: OnnxModel): Uint8Array {
  const pbf = new PbfWriter();
  pbf.writeVarintField(MODEL.irVersion, IR_VERSION);
  pbf.writeStringField(MODEL.producerName, "perspec");
  message(pbf, MODEL.graph, () => writeGraph(pbf, model));
  for (const [domain, version] of model.operatorSets) {
    message(pbf, MODEL.opsetImport, () => {
      pbf.writeStringField(OPERATOR_SET.domain, domain);
      pbf.writeVarintField(OPERATOR_SET.version, version);
    });
  }
  for (const [key, value] of Object.entries(model.metadata)) {
    message(pbf, MODEL.metadataProps, () => {
      pbf.writeStringField(ENTRY.key, key);
      pbf.writeStringField(ENTRY.value, value);
    });
  }
  return pbf.finish();
}
