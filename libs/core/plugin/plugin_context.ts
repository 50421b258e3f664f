import { messageOf, type OptionPath, quoted, UserError } from "@perspec/diagnostics";

/** A plugin threw something other than a `UserError`, or broke its contract. */
export class PluginError extends Error {
  override readonly name = "PluginError";
}

/** The plugin being called, for error messages. */
export interface PluginRef {
  readonly kind: string;
  readonly name: string;
  /** Where the experiment names it. */
  readonly at?: OptionPath;
}

function firstFrame(thrown: unknown): string {
  const frame = thrown instanceof Error ? thrown.stack?.match(/^\s+at (.*:\d+:\d+\)?)$/m) : null;
  return frame ? `\n  Thrown in ${frame[1]}` : "";
}

/**
 * Calls into a plugin, and adds its name and the run to what it throws. A problem's `option`
 * becomes a path from the experiment's root.
 */
export function withPluginContext<T>(plugin: PluginRef, run: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    const subject = `${plugin.kind} ${quoted(plugin.name)}${run ? `, ${run}` : ""}`;
    if (!(thrown instanceof UserError)) {
      const message = `Failure in ${subject}: ${messageOf(thrown)}${firstFrame(thrown)}`;
      throw new PluginError(message, { cause: thrown });
    }
    throw new UserError(thrown.problems.map((problem) => ({
      ...problem,
      message: `${problem.message} (${subject})`,
      option: plugin.at && [...plugin.at, ...problem.option ?? []],
    })));
  }
}
