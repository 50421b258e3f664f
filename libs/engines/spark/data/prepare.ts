import { classesOf, type Draft, type PlannedStage } from "@perspec/compiler";
import { Notices, UserError } from "@perspec/diagnostics";
import { noRowsLeft, resampledBeforeSplit } from "@perspec/loop";
import type { Classes } from "@perspec/plugin";
import type { Schema } from "@perspec/table";
import type { DriverProcess } from "../driver_process.ts";
import { StageCaller, type Step } from "../fit/stage_caller.ts";
import { type Frame, namesOf } from "../frame.ts";
import { profileOf } from "./profile.ts";

/** Rows after `prepare`. */
export interface Prepared {
  readonly frame: Frame;
  readonly steps: readonly Step[];
  readonly notices: Notices;
}

function assertRowsLeft(caller: StageCaller, planned: PlannedStage, { rows }: Frame): void {
  if (rows === 0) throw caller.inContext(planned, new UserError(noRowsLeft({})));
}

/** Only these columns, in the order that the split sorts by. */
function selected(driver: DriverProcess, frame: Frame, columns: Schema): Promise<Frame> {
  const names = columns.map(({ name }) => name).filter((name) => namesOf(frame).includes(name));
  return driver.ask("select", { frame: frame.handle, names });
}

/** The labelled rows, with the classes of the label as it is at this point of `prepare`. */
async function withClasses(
  driver: DriverProcess,
  frame: Frame,
  { labelColumn: label, label: given }: Draft,
): Promise<[Frame, Classes]> {
  const classes = classesOf(await profileOf(driver, frame, label), label);
  const named = classes.findIndex((one) => String(one) === String(given?.positive));
  const { handle } = await driver.ask<Frame>("with_classes", {
    frame: frame.handle,
    label,
    classes,
  });
  return [
    await driver.ask("labelled", { frame: handle }),
    { classes, positive: named < 0 ? classes.length - 1 : named },
  ];
}

/** Runs `prepare` on the data. */
export async function prepare(
  driver: DriverProcess,
  read: Frame,
  stages: readonly PlannedStage[],
  columns: Schema,
  draft: Draft,
): Promise<Prepared> {
  const caller = new StageCaller(driver, draft.registry);
  const notices = new Notices();
  const steps: Step[] = [];
  let frame = read;
  for (const planned of stages) {
    const { usesLabel } = caller.stageOf(planned);
    const [before, classes] = usesLabel
      ? await caller.guard(planned, () => withClasses(driver, frame, draft))
      : [frame];
    const step = await caller.fit(planned, before, { seed: 0, classes });
    steps.push(step);
    frame = await caller.transform(step, before, true);
    assertRowsLeft(caller, planned, frame);
    const found = [...step.notices];
    if (usesLabel && frame.rows !== before.rows && !draft.loop?.testData) {
      const sources = await driver.ask<number>("count_sources", { frame: frame.handle });
      found.push(resampledBeforeSplit({ stage: planned.name, repeats: sources < frame.rows }));
    }
    notices.add(
      ...found.map((notice) => ({ ...notice, option: [...planned.at, ...notice.option ?? []] })),
    );
  }
  return { frame: await selected(driver, frame, columns), steps, notices };
}

/** Sends a test file through the fitted stages of `prepare`. */
export async function prepareTestRows(
  driver: DriverProcess,
  read: Frame,
  steps: readonly Step[],
  columns: Schema,
  { registry }: Draft,
): Promise<Frame> {
  const caller = new StageCaller(driver, registry, "on the test file");
  let frame = read;
  for (const step of steps) {
    frame = await caller.transform(step, frame);
    assertRowsLeft(caller, step.planned, frame);
  }
  return await selected(driver, frame, columns);
}
