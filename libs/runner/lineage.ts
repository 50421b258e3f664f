import type { Pipeline, PlannedStage } from "@perspec/compiler";
import type { Registry } from "@perspec/plugin";

/** The part of a pipeline that its features depend on. */
export interface Lineage {
  /** The raw columns that are needed. */
  readonly columns: ReadonlySet<string>;
  readonly stages: ReadonlySet<PlannedStage>;
}

/**
 * Walks back from the features. A stage counts if it makes a needed column, or if it only chooses
 * rows and does so without the label, which rows to be scored do not have.
 */
export function lineageOf(
  pipeline: Pipeline,
  label: string,
  registry: Registry,
): Lineage {
  const columns = new Set([pipeline.features]);
  const stages = new Set<PlannedStage>();
  for (const stage of pipeline.stages.toReversed()) {
    const needed = stage.makes.filter((field) => columns.has(field.name));
    const choosesRows = stage.makes.length === 0 && stage.removes.length === 0;
    const { perColumn } = registry.get("stage", stage.name);
    if (needed.length === 0 && !(choosesRows && (perColumn || !stage.reads.includes(label)))) {
      continue;
    }
    stages.add(stage);
    for (const field of needed) columns.delete(field.name);
    const sources = (perColumn ? needed : stage.makes).flatMap((field) => field.from ?? []);
    for (const name of perColumn ? sources : [...sources, ...stage.reads]) columns.add(name);
  }
  return { columns, stages };
}
