import type { Place, Problem } from "@perspec/plugin";
import type { Call, Locate } from "./plan.ts";

/**
 * Gives a plugin's problem its place: that of its cell, of its option, or else of the call. With no
 * call, `option` is a path from the experiment's root.
 */
export function placeProblem(
  problem: Problem,
  call: Pick<Call, "at"> | undefined,
  locate: Locate,
  locateCell?: (row: number, column: string) => Place | undefined,
): Problem {
  const { cell, option = [] } = problem;
  const path = [...call?.at ?? [], ...option];
  const place = problem.place ?? (cell && locateCell?.(cell.row, cell.column)) ??
    (path.length > 0 ? locate(path) : undefined);
  return place ? { ...problem, place } : problem;
}
