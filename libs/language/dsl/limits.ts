/** Limits on an experiment file. Each is far above what an experiment needs. */
export const LIMITS = {
  bytes: 2 * 2 ** 20,
  /** Lists and mappings within each other. */
  depth: 64,
  /** The total number of values that aliases expand to. */
  aliasedValues: 100_000,
} as const;
