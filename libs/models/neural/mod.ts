/**
 * The neural models: the multilayer perceptron, on its SIMD kernel, and the perceptron.
 *
 * @module
 */
import { mlp } from "./mlp/mlp.ts";
import { perceptron } from "./perceptron/perceptron.ts";

export * from "./diagnostics.ts";
export type { MlpOptions } from "./mlp/options.ts";
export type { Activation, FeatureKnots, InputEncoding, MlpState } from "./mlp/state.ts";
export { weightCount } from "./mlp/state.ts";
export { classOutputsOf } from "./mlp/validate.ts";
export { type PerceptronState } from "./perceptron/perceptron.ts";
export { mlp, perceptron };

export const models = [mlp, perceptron] as const;
