/**
 * Linear classifiers and naive Bayes.
 *
 * @module
 */
export const models = [] as const;
