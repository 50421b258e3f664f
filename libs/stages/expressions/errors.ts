import { type Problem, UserError } from "@perspec/diagnostics";
import type { Span } from "./syntax/ast.ts";

/** An error in a part of an expression. The stage adds the option that holds the expression. */
export function expressionError(
  code: string,
  span: Span | undefined,
  message: string,
  more: Pick<Problem, "hint" | "data"> = {},
): UserError {
  return new UserError({ code, message, span, ...more });
}

/** Runs `work`. A problem that it throws without an option or a span gets those of `target`. */
export function pointingAt<T>(target: Pick<Problem, "option" | "span">, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof UserError)) throw thrown;
    throw new UserError(thrown.problems.map((problem) => ({
      ...problem,
      option: problem.option ?? target.option,
      span: problem.span ?? target.span,
    })));
  }
}
