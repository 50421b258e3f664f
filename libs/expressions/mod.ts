/**
 * A subset of Spark SQL, and the stages that evaluate it.
 *
 * @module
 */
export const stages = [] as const;
