import { messageOf, type Problem, quoted, UserError, type Warning } from "@perspec/diagnostics";
import { checkContext, type ModelCheckContext, type Plugin } from "@perspec/plugin";

/** What a plugin reported when it was asked to check something. */
export interface CheckResult<T> {
  /** Undefined if it threw. */
  readonly answer?: T;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Warning[];
}

/** Calls a plugin's `schema` or `check`. What it throws counts as an error, under its name. */
export function runCheck<T>(
  plugin: Plugin,
  check: (context: ModelCheckContext) => T,
  given: Partial<ModelCheckContext> = {},
): CheckResult<T> {
  const errors: Problem[] = [];
  const warnings: Warning[] = [];
  const context = checkContext({
    ...given,
    error: (problem) => errors.push(problem),
    warn: (warning) => warnings.push(warning),
  });
  try {
    return { answer: check(context), errors, warnings };
  } catch (thrown) {
    const { kind, name } = plugin;
    const subject = `${kind} ${quoted(name)}`;
    const problems = thrown instanceof UserError
      ? thrown.problems.map((problem) => ({
        ...problem,
        message: `${problem.message} (${subject})`,
      }))
      : [{
        code: "plugin-failed",
        data: { kind, name },
        message: `The ${subject} failed while it was being checked: ${messageOf(thrown)}`,
      }];
    return { errors: [...errors, ...problems], warnings };
  }
}
