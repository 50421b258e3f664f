/**
 * Models that are made of other models.
 *
 * @module
 */
export const models = [] as const;
