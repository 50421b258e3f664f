import { defineModel, type Model } from "@perspec/plugin";
import { joinKernelThreads, type KernelJob } from "../kernel/threads.ts";
import { checkMlp } from "./check.ts";
import { fitMlp } from "./fit.ts";
import { convertMlp } from "./onnx.ts";
import { mlpOptions } from "./options.ts";
import { predictMlp } from "./predict.ts";
import type { MlpState } from "./state.ts";

/** The multilayer perceptron. With its defaults it is Spark's, number for number. */
export const mlp: Model<"mlp", typeof mlpOptions, MlpState> = defineModel({
  name: "mlp",
  description: "A multilayer perceptron: Spark's MultilayerPerceptronClassifier, and more.",
  options: mlpOptions,
  check: checkMlp,
  fit: fitMlp,
  predict: predictMlp,
  toOnnx: convertMlp,
  runSharedWork: (job) => joinKernelThreads(job as KernelJob),
});
