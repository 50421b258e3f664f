import { judge, type Result } from "@perspec/evaluation";
import type { Registry, Warning } from "@perspec/plugin";
import type { Progress } from "@perspec/runner";
import type { Trial } from "./engine.ts";
import type { AnyExperiment } from "./experiment.ts";
import { loadExperiment, specFor } from "./load_experiment.ts";
import { localEngine } from "./local/engine.ts";
import { briefingOf } from "./local/prepare.ts";

export interface RunOptions {
  /** How many worker threads to use. Default: one a core, or none for a small job. */
  readonly workers?: number;
  /** Stops the work; the promise rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The result of a trial: its runs summed up, compared and judged. */
export async function resultOf(
  { plan, rows, pipelines }: Trial,
  registry: Registry,
): Promise<Result> {
  return await judge({
    name: plan.name,
    rows,
    classes: plan.label.classes,
    positive: plan.label.positive,
    metrics: plan.metrics.map(({ name }) => registry.get("metric", name)),
    models: pipelines.map(({ runs }, i) => ({ name: plan.pipelines[i].name, runs })),
    swept: plan.swept,
    scoresTrainingRows: plan.loop.scoresTrainingRows,
    warnings: plan.warnings,
  });
}

/** Checks an experiment, or the file at a path, against its data. A `UserError` lists every mistake. */
export async function check(
  experiment: AnyExperiment | string,
): Promise<{ readonly warnings: readonly Warning[] }> {
  return { warnings: (await briefingOf(experiment)).plan.warnings };
}

/** Runs an experiment, or the file at a path. */
export async function run(
  experiment: AnyExperiment | string,
  { workers, signal, onProgress }: RunOptions = {},
): Promise<Result> {
  signal?.throwIfAborted();
  const loaded = await loadExperiment(await specFor(experiment));
  return resultOf(await localEngine(workers).run(loaded, { signal, onProgress }), loaded.registry);
}
