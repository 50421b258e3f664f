import { lbfgs } from "@perspec/neural/solvers";
import { classCounts, type FitContext, type Fitted, type TrainingSet } from "@perspec/plugin";
import type { LogisticOptions } from "../logistic_regression.ts";
import type { LinearState } from "../margins.ts";
import { Design } from "./design.ts";
import { logisticLoss, softmaxLoss } from "./losses.ts";
import { objectiveOf, penalties, signsOf, solve, stateOf, vectorsOf } from "./objective.ts";
import { owlqn } from "./owlqn.ts";

function centred(values: readonly number[]): number[] {
  const mean = values.reduce((a, b) => a + b) / values.length;
  return values.map((value) => value - mean);
}

/** The intercepts that predict each class's share of the rows, from which Spark starts. */
function priorIntercepts(counts: readonly number[], isMultinomial: boolean): number[] {
  if (isMultinomial) return centred(counts.map(Math.log1p));
  return [Math.log((counts[1] || 0.5) / (counts[0] || 0.5))];
}

export function fitLogistic(
  { features, labels, classes }: TrainingSet,
  options: LogisticOptions,
  context: FitContext,
): Fitted<LinearState> {
  const { regParam, elasticNetParam, standardization, fitIntercept, family, maxIter } = options;
  const isMultinomial = family === "multinomial" || classes.length > 2;
  const design = new Design(features, fitIntercept);
  const penalty = (power: 1 | 2, share: number): Float64Array =>
    penalties(design, isMultinomial ? classes.length : 1, {
      strength: share * regParam,
      power,
      standardization,
    });
  const loss = isMultinomial
    ? softmaxLoss(Int32Array.from(labels))
    : logisticLoss(signsOf(labels, 1));
  const objective = objectiveOf(design, loss, penalty(2, 1 - elasticNetParam));

  const weights = objective.space.create();
  const vectors = vectorsOf(weights, design);
  if (fitIntercept) {
    priorIntercepts(classCounts(labels, classes.length), isMultinomial)
      .forEach((intercept, k) => vectors[k][design.width] = intercept);
  }
  const iterations = regParam * elasticNetParam > 0
    ? owlqn(objective, penalty(1, elasticNetParam), weights, options)
    : lbfgs(objective, weights, options);
  const history = solve(iterations, (done) => context.progress(Math.min(done / (maxIter + 1), 1)));

  const state = stateOf(design, vectors);
  // The softmax ignores what all intercepts share, and Spark reports them without it.
  const intercepts = isMultinomial ? centred(state.intercepts) : state.intercepts;
  return { state: { ...state, intercepts }, ...history };
}
