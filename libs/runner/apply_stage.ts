import { quoted, type Stage } from "@perspec/plugin";
import { type Schema, type Table, takeColumn } from "@perspec/table";
import { survivors } from "./rows.ts";

/** A stage with what it learned. */
export interface FittedStage {
  readonly stage: Stage;
  readonly options: Readonly<Record<string, unknown>>;
  readonly state: unknown;
}

/** Transforms a table, and holds the stage to its contract: a table back, the rows in order. */
export function applyStage({ stage, options, state }: FittedStage, table: Table): Table {
  const output = stage.transform(table, state, options);
  if (!(output?.rowIds instanceof Uint32Array)) {
    throw new TypeError("transform must return a table, such as table.with(name, column)");
  }
  if (output.rowIds !== table.rowIds) survivors(table.rowIds, output.rowIds);
  return output;
}

/** As `applyStage`, for a stage that may not see one column: the column passes it by. */
export function applyStageAround(hidden: string, fitted: FittedStage, table: Table): Table {
  const output = applyStage(fitted, table.drop([hidden]));
  if (!table.has(hidden)) return output;
  const column = table.column(hidden);
  if (output.rowIds === table.rowIds) return output.with(hidden, column);
  return output.with(hidden, takeColumn(column, survivors(table.rowIds, output.rowIds)));
}

/** Throws unless a stage's output has the columns that its `schema` promised. */
export function assertMade(promised: Schema, output: Table): void {
  for (const { name, type } of promised) {
    const found = output.has(name) ? output.column(name).type : undefined;
    if (found === type) continue;
    throw new TypeError(
      `schema declares a ${type} column ${quoted(name)}, but transform made ${
        found ? `a ${found} column` : "none"
      }`,
    );
  }
}
