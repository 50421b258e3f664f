/**
 * The contracts that built-in and third-party plugins are written against, and what they share:
 * user errors, option helpers, generators and the encoding of fitted state.
 *
 * @module
 */
export * from "./column_options.ts";
export * from "./conformance/check_stage.ts";
export * from "./confusion.ts";
export * from "./definition.ts";
export * from "./encode_labels.ts";
export * from "./labels.ts";
export * from "./loop.ts";
export * from "./metric.ts";
export * from "./model.ts";
export * from "./nearest.ts";
export * from "./random.ts";
export * from "./reader.ts";
export * from "./registry.ts";
export * from "./run_record.ts";
export * from "./spark_random.ts";
export * from "./stage.ts";
export * from "./state.ts";
export * from "./user_error.ts";
export * from "./wording.ts";
