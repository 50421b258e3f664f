import type { FittedStage, StageSetting } from "@perspec/loop/runs";
import type { Table } from "@perspec/table";
import { type LocalFrame, SubsetFrame, tableFrame } from "./frame.ts";
import type { SharedOutputs } from "./shared_outputs.ts";
import type { StageCaller } from "./stage_caller.ts";

/** Fits a stage. It takes its rows from a shared output where there is one. */
export function fitStage(
  caller: StageCaller,
  frame: LocalFrame,
  setting: StageSetting,
  outputs?: SharedOutputs,
): FittedStage<LocalFrame> {
  const state = caller.fit(frame, setting);
  let shared: { readonly input?: Table; readonly output?: Table } = {};
  const takeShared = (rows: LocalFrame): LocalFrame | undefined =>
    shared.output && rows.whole === shared.input
      ? new SubsetFrame(shared.output, rows.partitions, rows.rowIds)
      : undefined;
  return {
    state: () => state,
    transformTraining(rows, setting) {
      shared = { input: rows.whole, output: outputs?.after(caller, state, rows.whole) };
      return takeShared(rows) ??
        tableFrame(caller.transformTraining(state, rows, setting), rows.partitions);
    },
    transform: (rows, setting) =>
      takeShared(rows) ?? tableFrame(caller.transform(state, rows.table, setting), rows.partitions),
  };
}
