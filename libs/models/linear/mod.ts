/**
 * Spark's linear classifiers and naive Bayes.
 *
 * @module
 */
import { linearSvc } from "./linear_svc.ts";
import { logisticRegression } from "./logistic_regression.ts";
import { naiveBayes } from "./naive_bayes.ts";

export type { LinearState } from "./margins.ts";
export type { NaiveBayesState } from "./log_likelihoods.ts";
export { linearSvc, logisticRegression, naiveBayes };

export const models = [logisticRegression, linearSvc, naiveBayes] as const;
