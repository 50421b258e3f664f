import { counted, listed } from "@perspec/diagnostics";
import type { ModelResult } from "./result.ts";

/** What a model's runs chose for one option, in words. */
export interface Choice {
  /** A path of `tune`, or `threshold`. */
  readonly option: string;
  /** Such as `0.1 in 3 runs, 0.01 in 2 runs`. */
  readonly text: string;
}

function formatTally(values: readonly unknown[]): string {
  const runs = new Map<string, number>();
  for (const value of values) {
    const text = JSON.stringify(value);
    runs.set(text, (runs.get(text) ?? 0) + 1);
  }
  const counts = [...runs].sort(([, a], [, b]) => b - a);
  if (counts.length === 1) return counts[0][0];
  return listed(counts.map(([value, count]) => `${value} in ${counted(count, "run")}`), 4);
}

function formatRange(values: readonly number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  const [min, max] = [sorted[0], sorted.at(-1)!].map((value) => Number(value.toPrecision(3)));
  return min === max ? String(min) : `${min} to ${max}`;
}

/** The tuned options and the threshold of a model, summarized over its runs. */
export function describeChoices({ runs }: ModelResult): Choice[] {
  const thresholds = runs.flatMap(({ threshold }) => threshold ?? []);
  return [
    ...Object.keys(runs[0].tuned ?? {})
      .map((option) => ({ option, text: formatTally(runs.map(({ tuned }) => tuned?.[option])) })),
    ...thresholds.length > 0 ? [{ option: "threshold", text: formatRange(thresholds) }] : [],
  ];
}
