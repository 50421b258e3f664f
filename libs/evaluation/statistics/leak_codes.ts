/** The warnings that put a score in doubt, each with its cause in a few words. */
const CAUSES: ReadonlyMap<string, string> = new Map([
  ["label-leak", "the features give the label away"],
  ["duplicate-rows", "test rows have copies in training"],
  ["grouped-rows", "rows of one entity lie on both sides of the split"],
  ["time-ordered", "a time series is split at random"],
]);

/** The codes of the leak checks. */
export const LEAK_CODES: readonly string[] = [...CAUSES.keys()];

/** Whether a warning puts the score in doubt. */
export function isLeak({ code }: { readonly code: string }): boolean {
  return CAUSES.has(code);
}

/** The causes of the leaks among these warnings, each once. */
export function leakCauses(warnings: readonly { readonly code: string }[]): string[] {
  return [...CAUSES].filter(([code]) => warnings.some((warning) => warning.code === code))
    .map(([code, cause]) => `${cause} (${code})`);
}
