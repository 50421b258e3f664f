import { messageOf } from "@perspec/diagnostics";

export function must(holds: boolean, fault: string): void {
  if (!holds) throw new Error(fault);
}

/** Whether two values of plain data, typed arrays and maps are equal to the bit. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (a instanceof Map && b instanceof Map) return isEqual([...a], [...b]);
  const entries = Object.entries(a);
  return a.constructor === b.constructor && entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => isEqual(value, (b as Record<string, unknown>)[key]));
}

/** Runs `work`, and puts `title` before what it throws. */
export function withErrorPrefix<T>(title: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Error(`${title}: ${messageOf(cause)}`, { cause });
  }
}

/** Runs every check on every case. `start` must fail if the plugin cannot run on a case at all. */
export function runChecks<Case, Harness>(
  subject: string,
  cases: readonly Case[],
  start: (given: Case) => Harness,
  checks: Readonly<Record<string, (harness: Harness) => void>>,
): void {
  must(cases.length > 0, `${subject} needs at least one case to be checked on`);
  cases.forEach((given, i) => {
    const harness = withErrorPrefix(`${subject} cannot run on case ${i + 1}`, () => start(given));
    for (const [name, check] of Object.entries(checks)) {
      withErrorPrefix(
        `${subject} fails the check "${name}" on case ${i + 1}`,
        () => check(harness),
      );
    }
  });
}
