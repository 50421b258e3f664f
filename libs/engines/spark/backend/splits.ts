import type { PlannedLoop } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import { runTitle, type SplitInput, type Splitter } from "@perspec/loop";
import { pluginFailure } from "@perspec/plugin";
import { emptyPart } from "@perspec/splits";
import { rowRange } from "@perspec/table";
import type { DriverProcess } from "../driver_process.ts";
import { buildTable, findSlot, type Frame } from "../frame.ts";
import { encodeAssignment, fetchKeyedRows } from "./keyed_rows.ts";
import type { LabelledData } from "./labelled_data.ts";
import { fetchStructure } from "./structure.ts";

function randomSplitter(driver: DriverProcess, loop: PlannedLoop, frame: Frame): Splitter<Frame> {
  const { weights, seed: first } = loop.options as { weights: number[]; seed: number };
  return async (run) => {
    const seed = first + run;
    const parts = await driver.ask<Frame[]>("random_split", { frame: frame.handle, weights, seed });
    const [train, test, validation] = [parts[0], parts.at(-1)!, parts.at(-2)!];
    const empty = parts.find(({ rows }) => rows === 0);
    if (!empty) return { seed, train, test, ...parts.length > 2 && { validation } };
    const subject = empty === train ? "training" : empty === test ? "test" : "validation";
    const problem = emptyPart({ subject, rows: frame.rows, seed }, { option: ["weights"] });
    throw pluginFailure({ ...loop, kind: "loop" }, runTitle(loop, run), new UserError(problem));
  };
}

/** The loops that need no row in this process. */
export function nativeSplitter(
  { driver, test }: LabelledData,
  loop: PlannedLoop,
  frame: Frame,
): Splitter<Frame> | undefined {
  const { name, options: { stratify, group } } = loop;
  if (name === "training") return () => ({ train: frame, test: frame });
  if (name === "testFile") return () => ({ train: frame, test: test! });
  const isPlainHoldout = name === "holdout" && !stratify && group === undefined;
  return isPlainHoldout ? randomSplitter(driver, loop, frame) : undefined;
}

/** Fetches the columns that a loop reads. Of a split, only each row's part is sent back. */
export async function fetchSplitInput(
  data: LabelledData,
  loop: PlannedLoop,
  frame: Frame,
): Promise<SplitInput<Frame>> {
  const { driver } = data;
  const slots = loop.reads.map((column) => findSlot(frame, column));
  const rows = await fetchKeyedRows(driver, loop, frame, slots);
  const { numbers, labels, keys } = rows;
  return {
    rows: { table: buildTable(slots, keys, rowRange(0, frame.rows)), labels, dataRows: frame.rows },
    rowId: (position) => numbers[position],
    structure: async () => (await fetchStructure(data, frame))?.structure ?? { sources: numbers },
    async take(split) {
      const parts = [split.train, [split.test], ...split.validation ? [[split.validation]] : []];
      const marks = new Int32Array(frame.rows).fill(-1);
      for (const [part, lists] of parts.entries()) {
        for (const list of lists) for (const row of list) marks[row] = part;
      }
      const assignment = encodeAssignment(rows, marks);
      const request = { frame: frame.handle, assignment, parts: parts.length };
      const [train, test, validation] = await driver.ask<Frame[]>("assigned_split", request);
      return { train, test, validation };
    },
  };
}
