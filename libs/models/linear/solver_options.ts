import { z } from "zod";
import type { ModelInput } from "@perspec/plugin";

/** The options that both linear classifiers take, with Spark's defaults. */
export const solverOptions = {
  regParam: z.number().min(0).default(0).describe(
    "The strength of the penalty on the coefficients.",
  ),
  maxIter: z.int().min(0).default(100).describe("The most iterations."),
  tol: z.number().min(0).default(1e-6).describe("Stop once the loss or its gradient is this flat."),
  fitIntercept: z.boolean().default(true).describe("Learn an intercept."),
  standardization: z.boolean().default(true).describe(
    "Penalise the coefficients as if each feature had a standard deviation of 1. " +
      "They are always reported on the features' own scale.",
  ),
};

export type SolverOptions = z.output<z.ZodObject<typeof solverOptions>>;

/** Sparse rows, however wide, seldom hold more entries than this. */
const TYPICAL_ENTRIES = 100;

/** Roughly how many multiply-adds this many passes over the rows take. */
export function estimateWork({ features, rows = 0, classes }: ModelInput, passes: number): number {
  const entries = Math.min(features.width ?? TYPICAL_ENTRIES, TYPICAL_ENTRIES);
  return 2 * passes * rows * entries * (classes.length > 2 ? classes.length : 1);
}

export const logisticOptions = z.strictObject({
  ...solverOptions,
  elasticNetParam: z.number().min(0).max(1).default(0).describe(
    "The share of the penalty that is L1, which sets coefficients to exactly 0. The rest is L2.",
  ),
  family: z.enum(["auto", "binomial", "multinomial"]).default("auto").describe(
    "One set of coefficients, or one for each class. auto is binomial for two classes.",
  ),
});

export type LogisticOptions = z.output<typeof logisticOptions>;
