import { fullBatchObjective, type KernelSession, type PackedRows } from "@perspec/compute/network";
import { gradientDescent, lbfgs } from "@perspec/compute/solvers";
import type { MlpSettings } from "../mlp/settings.ts";
import type { KernelOptimizer } from "./optimizer.ts";

/** L-BFGS or gradient descent on the kernel. */
export function fullBatchOptimizer(
  session: KernelSession,
  rows: PackedRows,
  settings: MlpSettings,
  frozenNorm: number,
): KernelOptimizer {
  const objective = fullBatchObjective(session, rows, settings.l2);
  const weights = objective.space.create();
  const solve = settings.solver === "gd" ? gradientDescent : lbfgs;
  return {
    weights,
    iterations: solve(objective, weights, { ...settings, frozenNorm }),
    kernelWeights: () => objective.forKernel(weights),
  };
}
