import { type Locate, locateProblem } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";

/** The same error, with the locations of its cells and options if it is a `UserError`. */
export function located(
  error: unknown,
  locate: Locate,
  locateCell?: Dataset["locate"],
  call?: Parameters<typeof locateProblem>[1],
): unknown {
  if (!(error instanceof UserError)) return error;
  return new UserError(
    error.problems.map((problem) => locateProblem(problem, call, locate, locateCell)),
  );
}
