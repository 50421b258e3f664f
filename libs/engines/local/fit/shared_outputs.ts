import { isDeepStrictEqual } from "node:util";
import { entryCount, type Table } from "@perspec/table";
import type { StageCaller, Step } from "./stage_step.ts";

/** Each thread keeps its own outputs, so these bound the memory that they take. */
const MAX_CELLS = 1e7;
const MAX_STAGES = 32;

interface Entry {
  readonly state: unknown;
  /** `output` is undefined where it cannot stand in for a transformation of some of the rows. */
  readonly transformed?: { readonly input: Table; readonly output?: Table };
}

/** A plugin might break the rule that `transform` goes row by row, and would then see test rows. */
function isRowByRow(caller: StageCaller, { stage }: Step): boolean {
  return !stage.transformTraining && !stage.skipAtPrediction &&
    caller.setting.registry.originOf("stage", stage.name) === undefined;
}

/** Notices, errors and rows that are left out belong to the part of a run that has them. */
function transformCleanly(caller: StageCaller, step: Step, input: Table): Table | undefined {
  let hasNotices = false;
  try {
    const output = caller.transform(step, input, () => hasNotices = true);
    return hasNotices || output.rows < input.rows ? undefined : output;
  } catch {
    return undefined;
  }
}

function cellsMade({ planned }: Step, output: Table): number {
  const columns = planned.makes.map(({ name }) => output.column(name));
  return columns.reduce(
    (sum, one) => sum + (one.type === "vector" ? entryCount(one) : output.rows),
    0,
  );
}

/**
 * Once a stage has learned the same state twice in a row, it transforms all rows, and later fits
 * with that state take their rows from the output.
 */
export class SharedOutputs {
  private readonly entries = new Map<string, Entry>();
  private cells = 0;

  /**
   * All rows after this step, if they are known. `key` stands for its stage and those before it, and
   * `input` is all rows after those.
   */
  after(key: string, caller: StageCaller, step: Step, input?: Table): Table | undefined {
    const { entries } = this;
    const { state } = step;
    const entry = entries.get(key);
    if (!entry || !isDeepStrictEqual(entry.state, state)) {
      if (entry || entries.size < MAX_STAGES) entries.set(key, { state });
      return undefined;
    }
    if (entry.transformed?.input === input) return entry.transformed?.output;
    if (!input || this.cells + input.rows * input.names.length > MAX_CELLS) return undefined;
    const output = isRowByRow(caller, step) ? transformCleanly(caller, step, input) : undefined;
    entries.set(key, { state, transformed: { input, output } });
    if (output) this.cells += cellsMade(step, output);
    return output;
  }
}
