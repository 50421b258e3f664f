import { listed, type Warning } from "@perspec/diagnostics";
import type { Classes, Metric, RunRecord } from "@perspec/plugin";

export type JudgedMetric = Pick<Metric, "name" | "better" | "range">;

export interface ModelRuns {
  readonly name: string;
  /** Run `i` of every model was made on the same split. */
  readonly runs: readonly RunRecord[];
}

/** What an engine measured, with what must be known of the experiment to judge it. */
export interface JudgeInput extends Classes {
  readonly name: string;
  readonly rows: number;
  /** The first one leads the verdict. */
  readonly metrics: readonly JudgedMetric[];
  readonly models: readonly ModelRuns[];
  readonly swept: boolean;
  readonly scoresTrainingRows: boolean;
  /** Those known before any run. */
  readonly warnings: readonly Warning[];
}

/** A figure, or a difference of two, turned so that more is better. */
export function orientedScore(value: number, { better }: JudgedMetric): number {
  return better === "lower" ? -value : value;
}

/** A model's name within a sentence. It is never cut short: a sweep's names differ at the end. */
export function titleOf({ name }: Pick<ModelRuns, "name">): string {
  return JSON.stringify(name);
}

/** `"a" and "b"`, or the first few of many: a sweep can have hundreds. */
export function titlesOf(models: readonly Pick<ModelRuns, "name">[]): string {
  const titles = models.map(titleOf);
  return titles.length === 2 ? titles.join(" and ") : listed(titles, 3);
}
