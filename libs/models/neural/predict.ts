/**
 * Prediction alone, in plain TypeScript, for runtimes without WebAssembly or threads.
 *
 * @module
 */
import { predictMlp } from "./mlp/predict.ts";
import type { MlpState } from "./mlp/state.ts";
import { predictPerceptron } from "./perceptron/predict.ts";
import type { VectorColumn } from "@perspec/table";

export const predictors = [
  {
    name: "mlp",
    predict: (features: VectorColumn, state: MlpState) => predictMlp(features, state),
  },
  { name: "perceptron", predict: predictPerceptron },
];
