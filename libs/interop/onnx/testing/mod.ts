/**
 * Checks exported models against ONNX Runtime, for the `*.slow.test.ts` of any library.
 * `PERSPEC_PYTHON` names a Python that has `onnx` and `onnxruntime`.
 *
 * @module
 */
export * from "./check_onnx.ts";
export * from "./draw_table.ts";
export * from "./train_on.ts";
