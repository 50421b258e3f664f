import type { Plan } from "@perspec/compiler";
import type { Registry } from "@perspec/plugin";
import type { DriverProcess } from "../driver_process.ts";
import type { Frame } from "../frame.ts";

/** All that the fits of one experiment share. Its frames have each row's class. */
export interface Workload<P = Plan> {
  readonly driver: DriverProcess;
  readonly registry: Registry;
  readonly plan: P;
  /** The prepared data. */
  readonly data: Frame;
  /** The prepared rows of a test file. */
  readonly test?: Frame;
  /** How many rows of both have no label. */
  readonly unlabelled: number;
}

export type LabelledWorkload = Workload<Pick<Plan, "label">>;

/** The rows of one fit, and how messages name it. */
export interface FitRows {
  readonly train: Frame;
  readonly validation?: Frame;
  readonly seed?: number;
  readonly title?: string;
}

export async function workloadOf<P extends Pick<Plan, "label">>(
  driver: DriverProcess,
  registry: Registry,
  plan: P,
  data: Frame,
  test?: Frame,
): Promise<Workload<P>> {
  const { column: label, classes } = plan.label;
  let unlabelled = 0;
  async function withClasses({ handle }: Frame): Promise<Frame> {
    const frame = await driver.ask<Frame>("with_classes", { frame: handle, label, classes });
    unlabelled += frame.rows - (await driver.ask<Frame>("labelled", { frame: frame.handle })).rows;
    return frame;
  }
  const frames = { data: await withClasses(data), test: test && await withClasses(test) };
  return { driver, registry, plan, ...frames, unlabelled };
}

/** These rows without those that have no label. */
export async function labelledRows(
  { driver, unlabelled }: LabelledWorkload,
  frame: Frame,
): Promise<Frame> {
  return unlabelled === 0 ? frame : await driver.ask("labelled", { frame: frame.handle });
}
