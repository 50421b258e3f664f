import { quoted } from "@perspec/diagnostics";
import type { JudgeInput } from "./input.ts";
import type { ModelResult } from "./result.ts";

/** How many of the positive class's test rows a model found, over all runs. */
export interface MissedClass {
  readonly positive: unknown;
  readonly found: number;
  readonly rows: number;
}

/** Undefined unless there are two classes, and the model misses most rows of the positive one. */
export function missedClass(
  { confusion }: ModelResult,
  { classes, positive }: JudgeInput,
): MissedClass | undefined {
  if (classes.length !== 2) return undefined;
  const [found, missed] = [confusion[positive][positive], confusion[positive][1 - positive]];
  return found < missed ? { positive: classes[positive], found, rows: found + missed } : undefined;
}

/** `"yes" test rows`, or `test rows of the class 1`, since `1 test rows` would read as a count. */
export function rowsOfClass(label: unknown, rows: string): string {
  return typeof label === "string" ? `${quoted(label)} ${rows}` : `${rows} of the class ${label}`;
}
