import type { PlannedStage } from "@perspec/compiler";
import { type Notice, quoted } from "@perspec/diagnostics";
import { partitionSizes } from "@perspec/loop";
import {
  applyStage,
  checkedOutput,
  type FittedStage,
  keptRowIndices,
  type Registry,
  type Stage,
  type StageFitContext,
  stageFitContext,
  type TrainingLabels,
  transformContext,
  withPluginContext,
} from "@perspec/plugin";
import type { SparkVersion } from "@perspec/random";
import { type Schema, type Table, takeColumn } from "@perspec/table";

/** A planned stage with what it learned. */
export type Step = FittedStage & { readonly planned: PlannedStage };

export type Report = (notice: Notice) => void;

/** Rows to fit on, in the order of their partitions. */
export interface TrainingRows {
  readonly table: Table;
  /** The row ids of each partition, before any stage left rows out. */
  readonly partitions: readonly Uint32Array[];
  readonly seed: number;
}

/** What all the stages of one list are run with. */
export interface StageSetting {
  readonly registry: Registry;
  readonly sparkVersion: SparkVersion;
  readonly label: string;
  /** For a stage with `usesLabel`. */
  labelsOf?(table: Table): TrainingLabels;
  /** How messages name the run. */
  readonly run?: string;
}

/** Throws unless a stage's output has the columns that its `schema` declared. */
function assertMade(declared: Schema, output: Table): void {
  for (const { name, type } of declared) {
    const found = output.has(name) ? output.column(name).type : undefined;
    if (found === type) continue;
    throw new TypeError(
      `schema declares a ${type} column ${quoted(name)}, but transform made ${
        found ? `a ${found} column` : "none"
      }`,
    );
  }
}

/** Calls a stage's hooks as the contract says, with the label hidden unless the stage names it. */
export class StageCaller {
  constructor(readonly setting: StageSetting) {}

  stageOf({ name }: PlannedStage): Stage {
    return this.setting.registry.get("stage", name);
  }

  fit(planned: PlannedStage, rows: TrainingRows, report: Report): Step {
    const stage = this.stageOf(planned);
    const { options } = planned;
    const context = stage.fit && this.contextFor(planned, rows, report);
    const state = context &&
      this.guard(planned, () => stage.fit!(this.visible(planned, rows.table), options, context));
    return { stage, planned, options, state };
  }

  /** Transforms rows that the stage was not fitted on. */
  transform(step: Step, table: Table, report?: Report): Table {
    const context = transformContext({ sparkVersion: this.setting.sparkVersion, report });
    return this.aroundLabel(step.planned, table, (visible) => applyStage(step, visible, context));
  }

  transformTraining(step: Step, rows: TrainingRows, report: Report): Table {
    const { stage, planned, state, options } = step;
    if (!stage.transformTraining) return this.transform(step, rows.table, report);
    const context = this.contextFor(planned, rows, report);
    return this.aroundLabel(
      planned,
      rows.table,
      (visible) =>
        checkedOutput(visible, stage.transformTraining!(visible, state, options, context), true),
    );
  }

  /** Adds the stage's name and the run to what `work` throws. */
  guard<T>(planned: PlannedStage, work: () => T): T {
    return withPluginContext({ ...planned, kind: "stage" }, this.setting.run, work);
  }

  private contextFor(
    planned: PlannedStage,
    { table, partitions, seed }: TrainingRows,
    report: Report,
  ): StageFitContext {
    const { sparkVersion, labelsOf } = this.setting;
    return stageFitContext(table, {
      sparkVersion,
      seed,
      report,
      partitions: partitionSizes(partitions, table.rowIds),
      label: this.stageOf(planned).usesLabel
        ? this.guard(planned, () => labelsOf?.(table))
        : undefined,
    });
  }

  private visible({ reads }: PlannedStage, table: Table): Table {
    const { label } = this.setting;
    return reads.includes(label) || !table.has(label) ? table : table.drop([label]);
  }

  /** Runs a transformation, and carries a hidden label over to its output. */
  private aroundLabel(
    planned: PlannedStage,
    table: Table,
    transform: (visible: Table) => Table,
  ): Table {
    const { label } = this.setting;
    return this.guard(planned, () => {
      const visible = this.visible(planned, table);
      const output = transform(visible);
      assertMade(planned.makes, output);
      if (visible === table || planned.makes.some(({ name }) => name === label)) return output;
      const column = table.column(label);
      if (output.rowIds === table.rowIds) return output.with(label, column);
      const kept = keptRowIndices(table.rowIds, output.rowIds, true);
      return output.with(label, takeColumn(column, kept));
    });
  }
}
