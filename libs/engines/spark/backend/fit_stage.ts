import type { PlannedStage } from "@perspec/compiler";
import type { Warning } from "@perspec/diagnostics";
import { integerCodesWarning } from "@perspec/features";
import type { FittedStage, StageSetting } from "@perspec/loop";
import {
  applyStage,
  type Classes,
  type Registry,
  stageFitContext,
  type UnseenCategories,
  unseenCategories,
} from "@perspec/plugin";
import type { Table } from "@perspec/table";
import type { DriverProcess } from "../driver_process.ts";
import { columnNames, type Frame } from "../frame.ts";
import { explained, inContext } from "./local_errors.ts";
import { driverOptions, localState } from "./stage_options.ts";
import type { DriverFolds } from "./structure.ts";

export interface StageEnvironment {
  readonly driver: DriverProcess;
  readonly registry: Registry;
  /** For a stage with `usesLabel`. */
  readonly classes?: Classes;
  /** The rows of a test file, in which categories that training lacked are reported. */
  readonly test?: Frame;
  /** Gives folds where the rows have groups or times. */
  drawFolds?(
    frame: Frame,
    options: { readonly folds: number; readonly seed: number },
    warn: (warning: Warning) => void,
  ): Promise<DriverFolds | undefined>;
}

interface FitReply {
  readonly handle: number;
  /** The only one so far is `onehot-integer-codes`. */
  readonly findings: readonly { readonly data: Parameters<typeof integerCodesWarning>[0] }[];
}

/** The driver names a stage's columns after this count, so the names never repeat. */
let fits = 0;

/** Fits a stage in the driver. */
export async function fitStage(
  { driver, registry, test, ...environment }: StageEnvironment,
  planned: PlannedStage,
  frame: Frame,
  { seed, title, report }: StageSetting,
): Promise<FittedStage<Frame>> {
  const { name, options } = planned;
  const stage = registry.get("stage", name);
  const ref = { ...planned, kind: "stage" };
  const classes = stage.usesLabel ? environment.classes : undefined;

  function fitLocally(row: Table): void {
    const label = classes && { ...classes, labels: [0] };
    const only = { ...options, ..."columns" in options && { columns: row.names, as: undefined } };
    stage.fit?.(row, only, stageFitContext(row, { label }));
  }
  const { handle, findings } = await inContext(ref, title, async () => {
    const request = {
      frame: frame.handle,
      stage: { name, options: await driverOptions(planned, frame, { seed, classes }, report) },
      prefix: `stage${fits++}`,
    };
    return await explained(driver.ask<FitReply>("fit_stage", request), fitLocally);
  });
  findings.flatMap(({ data }) => integerCodesWarning(data) ?? []).forEach((one) => report(one));

  const state = async (): Promise<unknown> =>
    localState(name, await driver.ask("stage_state", { stage: handle }));

  function transform(
    rows: Frame,
    { title }: StageSetting,
    how: { training: boolean; folds?: DriverFolds },
  ): Promise<Frame> {
    const reads = planned.reads.filter((name) => columnNames(rows).includes(name));
    const request = { stage: handle, frame: rows.handle, reads, ...how };
    return inContext(ref, title, () =>
      explained(
        driver.ask<Frame>("transform", request),
        async (row) => applyStage({ stage, options, state: await state() }, row),
      ));
  }

  return {
    state,
    async transformTraining(rows, setting) {
      const own = { seed: setting.seed, ...options } as { folds: number; seed: number };
      const folds = name === "targetEncode"
        ? await environment.drawFolds?.(rows, own, setting.report)
        : undefined;
      return await transform(rows, setting, { training: true, folds });
    },
    async transform(rows, setting) {
      const output = await transform(rows, setting, { training: false });
      if (test && setting.part === "test") {
        const request = { stage: handle, frame: rows.handle };
        for (const found of await driver.ask<UnseenCategories[]>("unseen", request)) {
          setting.report(unseenCategories({ ...found, of: test.rows }));
        }
      }
      return output;
    },
  };
}
