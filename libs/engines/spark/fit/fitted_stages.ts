import type { PlannedStage } from "@perspec/compiler";
import { type Notice, UserError } from "@perspec/diagnostics";
import { noLabelledRows, noRowsLeft, stageKey } from "@perspec/loop";
import type { RunRecord } from "@perspec/plugin";
import type { UnseenCategories } from "@perspec/runtime/notices";
import type { Frame } from "../frame.ts";
import { StageCaller, type Step } from "./stage_caller.ts";
import { type FitRows, labelledRows, type LabelledWorkload } from "./workload.ts";

type PartName = "training" | "validation" | "test";

/** Rows that have been through the stages. */
export interface Part {
  readonly frame: Frame;
  /** For each stage: how many labelled rows it left out. */
  readonly leftOut: readonly number[];
}

/** A fitted stage, and the training rows after it. */
interface Link {
  readonly step: Step;
  readonly frame: Frame;
  readonly leftOut: number;
}

/** A pipeline's stages with what they learned in one fit. */
export class FittedStages {
  training!: Part;
  private readonly links: Link[] = [];
  private readonly caller: StageCaller;

  private constructor(
    private readonly workload: LabelledWorkload,
    private readonly stages: readonly PlannedStage[],
    title?: string,
  ) {
    this.caller = new StageCaller(workload.driver, workload.registry, title);
  }

  /** `earlier` was fitted on the same rows: the stages that both start with are not fitted again. */
  static async fit(
    workload: LabelledWorkload,
    stages: readonly PlannedStage[],
    { train, seed = 0, title }: FitRows,
    earlier?: FittedStages,
  ): Promise<FittedStages> {
    const fitted = new FittedStages(workload, stages, title);
    let frame = await fitted.start(train);
    let reusable = earlier?.links;
    for (const [i, planned] of stages.entries()) {
      const known = reusable?.[i];
      if (!known || stageKey(known.step.planned) !== stageKey(planned)) reusable = undefined;
      const link = known && reusable
        ? { ...known, step: { ...known.step, planned } }
        : await fitted.fitOne(planned, frame, seed);
      fitted.links.push(link);
      frame = link.frame;
    }
    fitted.training = {
      frame: await fitted.finish("training", frame),
      leftOut: fitted.links.map(({ leftOut }) => leftOut),
    };
    return fitted;
  }

  /** What the stages reported while they were fitted. */
  get notices(): Notice[] {
    return this.links.flatMap(({ step }) => step.notices);
  }

  async states(): Promise<unknown[]> {
    const states = [];
    for (const { step } of this.links) states.push(await this.caller.stateOf(step));
    return states;
  }

  /** Sends rows through the stages. `unseen` collects the categories that training lacked. */
  async transformPart(part: PartName, rows: Frame, unseen?: UnseenCategories[]): Promise<Part> {
    let frame = await this.start(rows);
    const leftOut = [];
    for (const { step } of this.links) {
      const before = frame;
      frame = await this.caller.transform(step, before);
      leftOut.push(await this.countLeftOut(part, step.planned, before, frame));
      unseen?.push(
        ...await this.workload.driver.ask<UnseenCategories[]>("unseen", {
          stage: step.handle,
          frame: before.handle,
        }),
      );
    }
    return { frame: await this.finish(part, frame), leftOut };
  }

  /** The stages that left out rows of these parts. */
  skipped(...parts: readonly Part[]): RunRecord["skipped"] {
    const total = (i: number): number => parts.reduce((sum, { leftOut }) => sum + leftOut[i], 0);
    return this.stages.map(({ name }, i) => ({ stage: name, rows: total(i) })).filter(({ rows }) =>
      rows > 0
    );
  }

  private async fitOne(planned: PlannedStage, current: Frame, seed: number): Promise<Link> {
    const { caller, workload } = this;
    const { usesLabel } = caller.stageOf(planned);
    const usable = (frame: Frame) => usesLabel ? labelledRows(workload, frame) : frame;
    const before = await usable(current);
    const classes = usesLabel ? workload.plan.label : undefined;
    const step = planned.fitOn === "all"
      ? await caller.fit(planned, await usable(await this.allRows()), { seed, classes })
      : await caller.fit(planned, before, { seed, classes });
    const frame = await caller.transform(step, before, true);
    return { step, frame, leftOut: await this.countLeftOut("training", planned, before, frame) };
  }

  /** The data and the test file, after the stages that are fitted so far. */
  private async allRows(): Promise<Frame> {
    const { driver, data, test } = this.workload;
    let frame = test
      ? await driver.ask<Frame>("union", { first: data.handle, second: test.handle })
      : data;
    for (const { step } of this.links) frame = await this.caller.transform(step, frame);
    return frame;
  }

  private async countLeftOut(
    part: PartName,
    planned: PlannedStage,
    before: Frame,
    after: Frame,
  ): Promise<number> {
    if (after.rows === before.rows) return 0;
    if (after.rows === 0) throw this.caller.inContext(planned, new UserError(noRowsLeft({ part })));
    // Rows that a stage is meant to leave out are no loss, and neither are those without a label.
    const { skipAtPrediction, transformTraining } = this.caller.stageOf(planned);
    if (skipAtPrediction || (transformTraining && part === "training")) return 0;
    return (await labelledRows(this.workload, before)).rows -
      (await labelledRows(this.workload, after)).rows;
  }

  /** Rows without a label go at once, unless a stage names the label and so may deal with them. */
  private async start(rows: Frame): Promise<Frame> {
    const { column } = this.workload.plan.label;
    const isNamed = this.stages.some(({ reads }) => reads.includes(column));
    return isNamed ? rows : await labelledRows(this.workload, rows);
  }

  private async finish(part: PartName, rows: Frame): Promise<Frame> {
    const labelled = await labelledRows(this.workload, rows);
    if (labelled.rows > 0) return labelled;
    throw new UserError(noLabelledRows({ part, column: this.workload.plan.label.column }));
  }
}
