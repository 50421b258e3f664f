import type { Location, Problem } from "@perspec/diagnostics";
import type { Call, Locate } from "./plan.ts";

/**
 * Gives a plugin's problem its place: that of its cell, of its option, or else of the call. With no
 * call, `option` is a path from the experiment's root.
 */
export function locateProblem(
  problem: Problem,
  call: Pick<Call, "at"> | undefined,
  locate: Locate,
  locateCell?: (row: number, column: string) => Location | undefined,
): Problem {
  const { cell, option = [] } = problem;
  const path = [...call?.at ?? [], ...option];
  const location = problem.location ?? (cell && locateCell?.(cell.row, cell.column)) ??
    (path.length > 0 ? locate(path) : undefined);
  return location ? { ...problem, location } : problem;
}
