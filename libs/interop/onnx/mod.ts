/**
 * Writes a trained model as one ONNX graph, from raw columns to label and probabilities.
 *
 * @module
 */
export { toOnnx } from "./to_onnx.ts";
