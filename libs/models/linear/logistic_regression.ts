import { z } from "zod";
import { joinNetworkFit, type NetworkJob } from "@perspec/compute/network";
import { defineModel } from "@perspec/plugin";
import { describeLinear } from "./describe.ts";
import { fitLogistic } from "./fit/logistic.ts";
import { linearToOnnx, predictLinear } from "./margins.ts";
import { estimateWork, solverOptions } from "./solver_options.ts";
import { linearWeights } from "./weights.ts";

const options = z.strictObject({
  ...solverOptions,
  elasticNetParam: z.number().min(0).max(1).default(0).describe(
    "The share of the penalty that is L1, which sets coefficients to exactly 0. The rest is L2.",
  ),
  family: z.enum(["auto", "binomial", "multinomial"]).default("auto").describe(
    "One set of coefficients, or one for each class. auto is binomial for two classes.",
  ),
});
export type LogisticOptions = z.output<typeof options>;

function penaltyText({ regParam, elasticNetParam }: LogisticOptions): string {
  if (regParam === 0) return "no penalty";
  if (elasticNetParam % 1 === 0) return `L${2 - elasticNetParam} penalty ${regParam}`;
  return `elastic net penalty ${regParam}, of which ${elasticNetParam} is L1`;
}

/** Spark's `LogisticRegression`. */
export const logisticRegression = defineModel({
  name: "logisticRegression",
  description:
    "Logistic regression, binomial or multinomial, with an optional elastic net penalty.",
  rowIndependent: true,
  options,

  check(input, options, context) {
    const { length } = input.classes;
    const { family, regParam, elasticNetParam, maxIter } = options;
    if (family === "binomial" && length > 2) {
      context.error({
        code: "too-many-classes",
        data: { classes: length, limit: 2 },
        message: `The family binomial takes two classes, but the label has ${length}`,
        hint: "Set family to multinomial, or leave it out.",
        option: ["family"],
      });
    }
    if (regParam === 0 && elasticNetParam > 0) {
      context.warn({
        code: "unused-option",
        data: { subject: "elasticNetParam" },
        message:
          "elasticNetParam has no effect while regParam is 0. Set regParam, such as to 0.01.",
        option: ["elasticNetParam"],
      });
    }
    const kind = family === "multinomial" || length > 2 ? "multinomial" : "binomial";
    return {
      summary: [`${kind}, ${penaltyText(options)}`],
      work: estimateWork(input, maxIter / 2),
    };
  },

  fit: fitLogistic,
  runSharedWork: (job) => joinNetworkFit(job as NetworkJob),
  predict: predictLinear,
  describe: (state, context) => describeLinear(state, context, "log odds"),
  weights: linearWeights,
  toOnnx: linearToOnnx,
});
