import type { Pipeline, PlannedStage } from "@perspec/compiler";
import type { Registry } from "@perspec/plugin";

/** What a stage was seen to do with a table. */
export interface ColumnUse {
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** It asked for the names of all columns. */
  readonly listsColumns: boolean;
}

/** The part of a list of stages that the features depend on. */
export interface Lineage {
  /** The columns that are needed before the first stage. */
  readonly columns: ReadonlySet<string>;
  /** The stages that are needed, each with those of its input columns that matter. */
  readonly stages: ReadonlyMap<PlannedStage, readonly string[]>;
}

/**
 * Walks back from the features. A stage counts if it makes a needed column, or if it only chooses
 * rows and does so without the label, which rows to be scored do not have. `uses` has what stages
 * were seen to do, which may be more than they declare.
 */
export function traceLineage(
  { stages: all, features }: Pick<Pipeline, "stages" | "features">,
  label: string,
  registry: Registry,
  uses: ReadonlyMap<PlannedStage, ColumnUse> = new Map(),
): Lineage {
  const columns = new Set([features]);
  const stages = new Map<PlannedStage, string[]>();
  // Before `prepare` makes the label, a column of its name is an ordinary one.
  let hidden: string | undefined = label;
  // A stage that goes through all columns must find none that was removed before it.
  let needsRemovals = false;
  for (const stage of all.toReversed()) {
    const { perColumn, skipAtPrediction } = registry.get("stage", stage.name);
    const { reads = [], writes = [], listsColumns = false } = uses.get(stage) ?? {};
    const needed = stage.makes.filter(({ name }) => columns.has(name));
    const choosesRows = stage.makes.length + stage.removes.length + writes.length === 0 &&
      !skipAtPrediction && (perColumn || !stage.reads.includes(label));
    const isNeeded = needed.length > 0 || writes.some((name) => columns.has(name)) || choosesRows ||
      (needsRemovals && stage.removes.length > 0);
    if (stage.at[0] === "prepare" && stage.makes.some(({ name }) => name === label)) {
      hidden = undefined;
    }
    if (!isNeeded) continue;

    const declared = (perColumn ? needed : stage.makes).flatMap(({ from = [] }) => from);
    const sources = (perColumn ? declared : [...declared, ...stage.reads, ...reads]).filter((
      name,
    ) => name !== hidden);
    for (const { name } of needed) columns.delete(name);
    for (const name of sources) columns.add(name);
    stages.set(stage, [...new Set(sources)]);
    needsRemovals ||= listsColumns;
  }
  return { columns, stages };
}
