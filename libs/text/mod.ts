/**
 * The stages that turn text into vectors.
 *
 * @module
 */
export const stages = [] as const;
