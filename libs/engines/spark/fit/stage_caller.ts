import type { PlannedStage } from "@perspec/compiler";
import type { Notice } from "@perspec/diagnostics";
import { integerCodesWarning } from "@perspec/features";
import { applyStage, type Registry, type Stage, stageFitContext } from "@perspec/plugin";
import type { DriverProcess } from "../driver_process.ts";
import { type Frame, namesOf } from "../frame.ts";
import { explained, inContext } from "./local_errors.ts";
import { driverOptions, localState, type StageSetting } from "./stage_options.ts";

/** A stage that is fitted in the driver. */
export interface Step {
  readonly planned: PlannedStage;
  readonly handle: number;
  readonly notices: readonly Notice[];
}

interface FitReply {
  readonly handle: number;
  /** The only one so far is `onehot-integer-codes`. */
  readonly findings: readonly { readonly data: Parameters<typeof integerCodesWarning>[0] }[];
}

/** The driver names a stage's columns after this count, which so never repeats. */
let fits = 0;

/** Fits and applies stages in the driver. `run` is how messages name the run. */
export class StageCaller {
  constructor(
    private readonly driver: DriverProcess,
    private readonly registry: Registry,
    private readonly run?: string,
  ) {}

  stageOf({ name }: PlannedStage): Stage {
    return this.registry.get("stage", name);
  }

  fit(planned: PlannedStage, frame: Frame, setting: StageSetting): Promise<Step> {
    return this.guard(planned, async () => {
      const notices: Notice[] = [];
      const options = await driverOptions(planned, frame, setting, (one) => notices.push(one));
      const request = {
        frame: frame.handle,
        stage: { name: planned.name, options },
        prefix: `stage${fits++}`,
      };
      const { handle, findings } = await explained(
        this.driver.ask<FitReply>("fit_stage", request),
        (row) => {
          const label = setting.classes && { ...setting.classes, labels: [0] };
          const only = {
            ...planned.options,
            ..."columns" in planned.options && { columns: row.names, as: undefined },
          };
          this.stageOf(planned).fit?.(row, only, stageFitContext(row, { label }));
        },
      );
      notices.push(...findings.flatMap(({ data }) => integerCodesWarning(data) ?? []));
      return { planned, handle, notices };
    });
  }

  transform(step: Step, frame: Frame, training = false): Promise<Frame> {
    const { planned, planned: { options }, handle } = step;
    const reads = planned.reads.filter((name) => namesOf(frame).includes(name));
    const request = { stage: handle, frame: frame.handle, reads, training };
    return this.guard(planned, () =>
      explained(
        this.driver.ask<Frame>("transform", request),
        async (row) =>
          applyStage(
            { stage: this.stageOf(planned), options, state: await this.stateOf(step) },
            row,
          ),
      ));
  }

  /** What the stage learned, as the local stage would have it. */
  async stateOf({ planned, handle }: Step): Promise<unknown> {
    return localState(planned.name, await this.driver.ask("stage_state", { stage: handle }));
  }

  /** Adds the stage's name and the run to what `work` throws. */
  guard<T>(planned: PlannedStage, work: () => Promise<T>): Promise<T> {
    return work().catch((error) => Promise.reject(this.inContext(planned, error)));
  }

  inContext(planned: PlannedStage, error: unknown): unknown {
    return inContext({ ...planned, kind: "stage" }, this.run, error);
  }
}
