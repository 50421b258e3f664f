/** Compiles each pattern once. Patterns are literals of an experiment, so they are few. */
export function memoize<T>(compile: (pattern: string) => T): (pattern: string) => T {
  const compiled = new Map<string, T>();
  return (pattern) => {
    if (!compiled.has(pattern)) compiled.set(pattern, compile(pattern));
    return compiled.get(pattern)!;
  };
}
