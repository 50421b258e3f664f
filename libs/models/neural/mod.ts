/**
 * The neural models: the multilayer perceptron, on its SIMD kernel, and the perceptron.
 *
 * @module
 */
export * from "./diagnostics.ts";
export { mlp } from "./mlp/mlp.ts";
export type { MlpOptions } from "./mlp/options.ts";
export type { Activation, FeatureKnots, InputEncoding, MlpState } from "./mlp/state.ts";
export { weightCount } from "./mlp/state.ts";
export { classOutputsOf } from "./mlp/validate.ts";
export { perceptron, type PerceptronState } from "./perceptron/perceptron.ts";
