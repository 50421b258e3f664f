import type { Numbers, Table } from "@perspec/table";
import { transformContext } from "./contexts.ts";
import type { Stage, TransformContext } from "./stage.ts";

/** A stage with what it learned. */
export interface FittedStage {
  readonly stage: Stage;
  readonly options: Readonly<Record<string, unknown>>;
  readonly state: unknown;
}

/**
 * Where the rows that a stage kept stood before it. Throws unless they kept their order. A row may
 * occur more often than before only with `mayRepeat`.
 */
export function keptRowIndices(before: Numbers, after: Numbers, mayRepeat = false): Uint32Array {
  const indices = new Uint32Array(after.length);
  for (let kept = 0, next = 0; kept < after.length; kept++) {
    const isRepeat = mayRepeat && kept > 0 && after[kept] === after[kept - 1] &&
      before[next] !== after[kept];
    if (isRepeat) next--;
    while (next < before.length && before[next] !== after[kept]) next++;
    if (next === before.length) {
      throw new TypeError(
        "transform reordered or renumbered the rows; build its result with table.with and table.take",
      );
    }
    indices[kept] = next++;
  }
  return indices;
}

/** Holds a stage's output to the contract: it is a table, with the rows in order. */
export function checkedOutput(input: Table, output: Table, mayRepeat = false): Table {
  if (!(output?.rowIds instanceof Uint32Array)) {
    throw new TypeError("transform must return a table, such as table.with(name, column)");
  }
  if (output.rowIds !== input.rowIds) keptRowIndices(input.rowIds, output.rowIds, mayRepeat);
  return output;
}

/** Transforms rows that the stage was not fitted on. */
export function applyStage(
  { stage, options, state }: FittedStage,
  table: Table,
  context: TransformContext = transformContext(),
): Table {
  return checkedOutput(table, stage.transform(table, state, options, context));
}
