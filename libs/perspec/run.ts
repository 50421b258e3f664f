import type { Warning } from "@perspec/diagnostics";
import { localEngine, summarize } from "@perspec/local";
import { judgeMeasurements, type Progress } from "@perspec/loop";
import type { Result } from "@perspec/statistics";
import type { AnyExperiment } from "./experiment.ts";
import { openExperiment } from "./host.ts";

export interface RunOptions {
  /** How many worker threads to use. Default: one a core, or none for a small job. */
  readonly workers?: number;
  /** Stops the work; the promise rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/**
 * Checks an experiment, or the file at a path, against its data. A `UserError` lists every error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { check } from "perspec";
 *
 * const experiment = { data: [{ age: 30, label: 0 }, { age: 60, label: 1 }], model: "mpl" };
 * await assert.rejects(check(experiment), /Did you mean "mlp"/);
 * ```
 */
export async function check(
  experiment: AnyExperiment | string,
): Promise<{ readonly warnings: readonly Warning[] }> {
  return { warnings: (await summarize(await openExperiment(experiment))).plan.warnings };
}

/**
 * Runs an experiment, or the file at a path.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { run } from "perspec";
 *
 * const { models: [tree], baseline } = await run({
 *   data: Array.from({ length: 40 }, (_, x) => ({ x, label: x < 20 ? "low" : "high" })),
 *   stages: [{ assemble: { columns: ["x"] } }],
 *   model: "decisionTree",
 * });
 * assert.ok(tree.summary.accuracy.mean! > baseline.summary.accuracy.mean!);
 * ```
 */
export async function run(
  experiment: AnyExperiment | string,
  { workers, signal, onProgress }: RunOptions = {},
): Promise<Result> {
  signal?.throwIfAborted();
  const loaded = await openExperiment(experiment);
  return judgeMeasurements(
    await localEngine(workers).run(loaded, { signal, onProgress }),
    loaded.registry,
  );
}
