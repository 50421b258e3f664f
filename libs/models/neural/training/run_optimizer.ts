import { UserError } from "@perspec/diagnostics";
import type { FitHistory } from "@perspec/plugin";
import { nonFiniteLoss } from "../diagnostics.ts";
import type { Optimizer } from "./optimizer.ts";
import type { MemberTask } from "./problem.ts";

function diverged(step: number): UserError {
  return new UserError(nonFiniteLoss({ step }));
}

/** Runs an optimizer to its end, or until it stops early; then the best weights are restored. */
export function runOptimizer(
  { iterations, weights }: Optimizer,
  { settings: { earlyStopping, solver, maxIter }, progress }: MemberTask,
  validationLoss?: () => number,
): FitHistory {
  const stopping = earlyStopping && validationLoss
    ? { ...earlyStopping, validationLoss }
    : undefined;
  const lossHistory: number[] = [];
  const validationLossHistory: number[] = [];
  const best = { at: 0, weights: stopping && weights.slice() };
  let next = iterations.next();
  for (; !next.done; next = iterations.next()) {
    const at = lossHistory.push(next.value) - 1;
    if (!Number.isFinite(next.value)) throw diverged(at);
    if (solver !== "adam") progress(Math.min(at / (maxIter || 1), 1));
    if (!stopping) continue;
    validationLossHistory.push(stopping.validationLoss());
    if (!Number.isFinite(validationLossHistory[at])) throw diverged(at);
    if (at === 0 || validationLossHistory[at] < validationLossHistory[best.at]) {
      best.at = at;
      best.weights!.set(weights);
    }
    if (at - best.at >= stopping.patience) break;
  }
  if (best.weights) weights.set(best.weights);
  for (let i = 0; i < weights.length; i++) {
    if (!Number.isFinite(weights[i])) throw diverged(lossHistory.length);
  }
  const stop = next.done ? next.value : "earlyStopping";
  return { lossHistory, ...(stopping && { validationLossHistory }), stop };
}
