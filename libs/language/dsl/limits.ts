/** What an experiment file may take. Each is far above what an experiment needs. */
export const LIMITS = {
  bytes: 2 * 2 ** 20,
  /** Lists and mappings within each other. */
  depth: 64,
  /** The values that aliases stand for, all together. */
  aliasedValues: 100_000,
} as const;
