/**
 * The contracts that built-in and third-party plugins are written against, and the registry that
 * holds them, and the kits that test them.
 *
 * @module
 */
export * from "./apply_stage.ts";
export * from "./column_options.ts";
export * from "./conformance/check_model.ts";
export * from "./conformance/check_stage.ts";
export * from "./confusion.ts";
export * from "./contexts.ts";
export * from "./definition.ts";
export * from "./description.ts";
export * from "./encode_labels.ts";
export * from "./labels.ts";
export * from "./loop.ts";
export * from "./metric.ts";
export * from "./model.ts";
export * from "./onnx.ts";
export * from "./plugin_context.ts";
export * from "./reader.ts";
export * from "./registry.ts";
export * from "./run_record.ts";
export * from "./stage.ts";
export * from "./state.ts";
