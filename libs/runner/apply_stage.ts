import { quoted } from "@perspec/diagnostics";
import { applyStage, type FittedStage, keptRowIndices } from "@perspec/plugin";
import { type Schema, type Table, takeColumn } from "@perspec/table";

/** As `applyStage`, for a stage that may not see one column: the column passes it by. */
export function applyStageAround(hidden: string, fitted: FittedStage, table: Table): Table {
  const output = applyStage(fitted, table.drop([hidden]));
  if (!table.has(hidden)) return output;
  const column = table.column(hidden);
  if (output.rowIds === table.rowIds) return output.with(hidden, column);
  return output.with(hidden, takeColumn(column, keptRowIndices(table.rowIds, output.rowIds)));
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
