import type { Pipeline, Plan } from "@perspec/compiler";
import type { ModelResult, Result } from "@perspec/evaluation";
import type { Curves } from "@perspec/metrics";

/** What it takes to repeat an experiment. */
export interface Provenance {
  readonly version: string;
  /** The text of the experiment file. */
  readonly experiment: string;
  /** The `--set` arguments. */
  readonly overrides: readonly string[];
  readonly data: readonly { readonly path: string; readonly sha256?: string }[];
  readonly engine: string;
}

export interface ReportInput {
  readonly result: Result;
  readonly plan: Plan;
  /** By model, on the first run's test rows. */
  readonly curves: ReadonlyMap<string, Curves>;
  readonly provenance: Provenance;
}

/** So many models get charts of their own; the table of scores has them all. */
const MAX_DETAILED = 6;

/** The input as the sections read it. */
export interface Report extends ReportInput {
  /** The metric that leads the verdict. */
  readonly metric: Result["metrics"][number];
  /** The models, best first. */
  readonly ranked: readonly ModelResult[];
  /** The first few of `ranked`. A model's place among them gives its colour. */
  readonly leaders: readonly ModelResult[];
}

export function reportOf(input: ReportInput): Report {
  const { metrics: [metric], models } = input.result;
  function shortfall({ summary }: ModelResult): number {
    const { mean } = summary[metric.name];
    return mean === null ? Number.MAX_VALUE : metric.better === "lower" ? mean : -mean;
  }
  const ranked = models.toSorted((a, b) => shortfall(a) - shortfall(b));
  return { ...input, metric, ranked, leaders: ranked.slice(0, MAX_DETAILED) };
}

/** The plan behind one of the result's models. */
export function pipelineOf(model: ModelResult, { result, plan }: Report): Pipeline {
  return plan.pipelines[result.models.indexOf(model)];
}
