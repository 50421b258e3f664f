import type { Pipeline, PlannedStage } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import {
  applyStage,
  type FittedStage,
  type Registry,
  type RunRecord,
  stageFitContext,
  withPluginContext,
} from "@perspec/plugin";
import type { Table } from "@perspec/table";
import { applyStageAround, assertMade } from "./apply_stage.ts";

type Step = FittedStage & { readonly planned: PlannedStage };

/** A pipeline's stages with what they learned in one run. */
export class FittedStages {
  readonly steps: Step[] = [];
  private readonly leftOut: number[] = [];

  constructor(private readonly label: string, private readonly run?: string) {}

  /** The stages that have left out rows so far. */
  get skipped(): RunRecord["skipped"] {
    return this.steps
      .map(({ planned }, i) => ({ stage: planned.name, rows: this.leftOut[i] }))
      .filter(({ rows }) => rows > 0);
  }

  transform(table: Table): Table {
    return this.steps.reduce((rows, step) => this.apply(step, rows), table);
  }

  /** Sends a run's own rows through the stages from `start` on. Those left out are counted. */
  transformPart(part: "training" | "test", table: Table, start = 0): Table {
    for (let i = start; i < this.steps.length; i++) {
      const { planned } = this.steps[i];
      const before = table.rows;
      table = this.apply(this.steps[i], table);
      this.leftOut[i] = (this.leftOut[i] ?? 0) + before - table.rows;
      if (table.rows > 0) continue;
      this.guard(planned, () => {
        throw new UserError({
          message: `No ${part} row is left`,
          hint: "Name fewer columns, or fill the gaps with impute.",
        });
      });
    }
    return table;
  }

  learn(stage: Step["stage"], planned: PlannedStage, table: Table): unknown {
    const visible = planned.reads.includes(this.label) ? table : table.drop([this.label]);
    return this.guard(
      planned,
      () => stage.fit?.(visible, planned.options, stageFitContext(visible)),
    );
  }

  private apply(step: Step, table: Table): Table {
    return this.guard(step.planned, () => {
      const output = step.planned.reads.includes(this.label)
        ? applyStage(step, table)
        : applyStageAround(this.label, step, table);
      assertMade(step.planned.makes, output);
      return output;
    });
  }

  private guard<T>(planned: PlannedStage, work: () => T): T {
    return withPluginContext({ ...planned, kind: "stage" }, this.run, work);
  }
}

/** Fits stages run after run, and remembers what is the same in every run. */
export class StageFitter {
  /** The states of the stages that no training rows have had a say in. */
  private readonly settled = new Map<PlannedStage, unknown>();

  constructor(
    private readonly registry: Registry,
    private readonly table: Table,
    private readonly label: string,
  ) {}

  /** Fits each stage on these rows, or on all if it asks to; returns the rows transformed too. */
  fit(
    { stages }: Pick<Pipeline, "stages">,
    rows: Uint32Array,
    run?: string,
  ): { readonly fitted: FittedStages; readonly training: Table } {
    const fitted = new FittedStages(this.label, run);
    let training = this.table.take(rows);
    let dependsOnRun = false;
    for (const [i, planned] of stages.entries()) {
      const stage = this.registry.get("stage", planned.name);
      dependsOnRun ||= planned.fitOn === "train";
      const state = this.settled.has(planned) ? this.settled.get(planned) : fitted.learn(
        stage,
        planned,
        planned.fitOn === "all" ? fitted.transform(this.table) : training,
      );
      if (!dependsOnRun) this.settled.set(planned, state);
      fitted.steps.push({ stage, planned, options: planned.options, state });
      training = fitted.transformPart("training", training, i);
    }
    return { fitted, training };
  }
}
