/**
 * Decision trees, random forests and boosted trees.
 *
 * @module
 */
export const models = [] as const;
