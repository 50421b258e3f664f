import { judge, type Result } from "@perspec/evaluation";
import type { Registry } from "@perspec/plugin";
import type { Trial } from "./engine.ts";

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
