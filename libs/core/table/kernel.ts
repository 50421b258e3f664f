/** Does nothing: the loops over rows have one implementation. */
export function useKernelLoops(): void {}
