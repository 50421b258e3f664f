import { isDeepStrictEqual } from "node:util";
import type { PlannedStage } from "@perspec/compiler";
import { entryCount, type Table } from "@perspec/table";
import type { StageCaller } from "./stage_caller.ts";

/** Each thread keeps its own outputs, so these bound the memory that they take. */
const MAX_CELLS = 1e7;
const MAX_STAGES = 32;

interface Entry {
  readonly state: unknown;
  /** `output` is undefined where it cannot stand in for a transformation of some of the rows. */
  readonly transformed?: { readonly input: Table; readonly output?: Table };
}

/** Notices, errors and rows that are left out have to be found in the part of a run that has them. */
function transformCleanly(caller: StageCaller, state: unknown, input: Table): Table | undefined {
  const { rowIndependent, transformTraining, skipAtPrediction } = caller.stage;
  if (!rowIndependent || transformTraining || skipAtPrediction) return undefined;
  let hasNotices = false;
  try {
    const output = caller.transform(state, input, { report: () => hasNotices = true });
    return hasNotices || output.rows < input.rows ? undefined : output;
  } catch {
    return undefined;
  }
}

function cellsMade({ makes }: PlannedStage, output: Table): number {
  return makes.map(({ name }) => output.column(name))
    .reduce((sum, one) => sum + (one.type === "vector" ? entryCount(one) : output.rows), 0);
}

/**
 * Once a stage has learned the same state twice in a row, it transforms all rows, and later fits
 * with that state take their rows from the output.
 */
export class SharedOutputs {
  private readonly entries = new Map<PlannedStage, Entry>();
  private cells = 0;

  /** All rows after a stage, if they are known. `input` is all rows before it. */
  after(caller: StageCaller, state: unknown, input?: Table): Table | undefined {
    const { planned } = caller;
    const entry = this.entries.get(planned);
    if (!entry || !isDeepStrictEqual(entry.state, state)) {
      if (entry || this.entries.size < MAX_STAGES) this.entries.set(planned, { state });
      return undefined;
    }
    if (entry.transformed?.input === input) return entry.transformed?.output;
    if (!input || this.cells + input.rows * input.names.length > MAX_CELLS) return undefined;
    const output = transformCleanly(caller, state, input);
    this.entries.set(planned, { state, transformed: { input, output } });
    if (output) this.cells += cellsMade(planned, output);
    return output;
  }
}
