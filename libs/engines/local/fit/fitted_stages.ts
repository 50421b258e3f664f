import type { Plan, PlannedStage } from "@perspec/compiler";
import { type Notice, UserError } from "@perspec/diagnostics";
import { noLabelledRows, noRowsLeft } from "@perspec/loop";
import type { RunRecord } from "@perspec/plugin";
import type { Table } from "@perspec/table";
import type { Workload } from "../workload.ts";
import { labelledRows } from "./labels.ts";
import type { StageCaller, Step } from "./stage_step.ts";

export type StageWorkload = Workload<Pick<Plan, "label" | "sparkVersion">>;

/** A fitted stage, with what it reported while it was fitted. */
export interface Fit {
  readonly step: Step;
  readonly notices: readonly Notice[];
}

/** A fitted stage, and the training rows after it. */
interface Link extends Fit {
  readonly training: Table;
  readonly leftOut: number;
  /** All the workload's rows after it, where runs share those. */
  readonly allRows?: Table;
}

/** Rows that have been through the stages. */
export interface Part {
  readonly table: Table;
  /** For each stage: how many labelled rows it left out. */
  readonly leftOut: readonly number[];
  readonly notices: readonly Notice[];
}

/** A pipeline's stages with what they learned in one fit. */
export class FittedStages {
  readonly links: Link[] = [];

  constructor(
    private readonly workload: StageWorkload,
    private readonly caller: StageCaller,
    private readonly stages: readonly PlannedStage[],
    private readonly rows: Uint32Array,
  ) {}

  get steps(): Step[] {
    return this.links.map(({ step }) => step);
  }

  /** The training rows after the stages that are fitted so far. */
  get current(): Table {
    return this.links.at(-1)?.training ?? this.start(this.rows);
  }

  /** All the workload's rows after those stages, where runs share them. */
  get allRows(): Table | undefined {
    return this.links.length === 0 ? this.workload.table : this.links.at(-1)!.allRows;
  }

  get training(): Part {
    return {
      table: this.finish("training", this.current),
      leftOut: this.links.map(({ leftOut }) => leftOut),
      notices: this.links.flatMap(({ notices }) => notices),
    };
  }

  transform(table: Table): Table {
    return this.steps.reduce((rows, step) => this.caller.transform(step, rows), table);
  }

  /** Sends rows of the workload through the stages, and counts those that are left out. */
  transformPart(part: "validation" | "test", rows: Uint32Array): Part {
    const notices: Notice[] = [];
    let table = this.start(rows);
    const leftOut = this.links.map(({ step, allRows }) => {
      const before = table;
      table = allRows?.take(before.rowIds) ??
        this.caller.transform(step, before, (notice) => notices.push(notice));
      return this.countLeftOut(part, step.planned, before, table);
    });
    return { table: this.finish(part, table), leftOut, notices };
  }

  /** The stages that left out rows of these parts. */
  skipped(...parts: readonly Part[]): RunRecord["skipped"] {
    return this.stages
      .map(({ name }, i) => ({
        stage: name,
        rows: parts.reduce((sum, { leftOut }) => sum + leftOut[i], 0),
      }))
      .filter(({ rows }) => rows > 0);
  }

  countLeftOut(part: string, planned: PlannedStage, before: Table, after: Table): number {
    if (after.rows === 0 && before.rows > 0) {
      this.caller.guard(planned, () => {
        throw new UserError(noRowsLeft({ part }));
      });
    }
    // Rows that a stage is meant to leave out are no loss, and neither are those without a label.
    const { skipAtPrediction, transformTraining } = this.caller.stageOf(planned);
    if (
      after.rows === before.rows || skipAtPrediction || (transformTraining && part === "training")
    ) return 0;
    return labelledRows(this.workload, before).rows - labelledRows(this.workload, after).rows;
  }

  /** Rows without a label go at once, unless a stage names the label and so may deal with them. */
  private start(rows: Uint32Array): Table {
    const { table, plan: { label } } = this.workload;
    const isNamed = this.stages.some(({ reads }) => reads.includes(label.column));
    return isNamed ? table.take(rows) : labelledRows(this.workload, table.take(rows));
  }

  private finish(part: string, table: Table): Table {
    const labelled = labelledRows(this.workload, table);
    if (labelled.rows > 0) return labelled;
    const { column } = this.workload.plan.label;
    throw new UserError(noLabelledRows({ part, column }));
  }
}
