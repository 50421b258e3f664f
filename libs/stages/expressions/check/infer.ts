import { UserError } from "@perspec/diagnostics";
import type { ColumnInfo } from "../expression.ts";
import { MAX_LENGTH, MAX_SIZE } from "../limits.ts";
import { checkExpression, namesIn, untypedNodes } from "./check.ts";
import { findColumn } from "./names.ts";

/** Lower is better: fewer nodes without a type, then fewer and later errors, then fewer casts. */
function typingCost(text: string, columns: readonly ColumnInfo[]): number {
  try {
    const expression = checkExpression(text, columns);
    return expression.kind === "call" ? expression.size : 1;
  } catch (thrown) {
    if (!(thrown instanceof UserError)) throw thrown;
    const ends = thrown.problems.map(({ span }) => span!.start + span!.length);
    const cost = MAX_SIZE + 2 * MAX_LENGTH;
    // Correcting one error can reveal others further out, so their count alone is no guide.
    const untyped = untypedNodes(text, columns) * cost * MAX_LENGTH;
    return ends.reduce((sum, end) => sum + cost - end, untyped);
  }
}

/** The columns that an expression names. Each that is not known gets the type that fits best. */
export function inferColumns(text: string, known: readonly ColumnInfo[]): ColumnInfo[] {
  let columns = namesIn(text).map((name): ColumnInfo =>
    findColumn(name, known) ?? { name, type: "number" }
  );
  let least = typingCost(text, columns);
  for (let before = Infinity; least < before;) {
    before = least;
    for (const [at, column] of columns.entries()) {
      for (const type of known.includes(column) ? [] : ["text", "boolean"] as const) {
        const tried = columns.with(at, { name: column.name, type });
        const cost = typingCost(text, tried);
        if (cost < least) [columns, least] = [tried, cost];
      }
    }
  }
  checkExpression(text, columns);
  return columns;
}
