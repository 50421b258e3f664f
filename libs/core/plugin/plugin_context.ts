import { messageOf, type OptionPath, quoted, UserError } from "@perspec/diagnostics";

/** A plugin threw something other than a `UserError`, or broke its contract. */
export class PluginError extends Error {
  override readonly name = "PluginError";

  /** An error from a worker thread keeps its name, but not its class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "PluginError";
  }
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
 * The error to report for what a plugin threw, with the plugin's name and the run added. A problem's
 * `option` becomes a path from the experiment's root.
 */
export function pluginFailure(plugin: PluginRef, run: string | undefined, thrown: unknown): Error {
  const subject = `${plugin.kind} ${quoted(plugin.name)}${run ? `, ${run}` : ""}`;
  if (!(thrown instanceof UserError)) {
    const message = `Failure in ${subject}: ${messageOf(thrown)}${firstFrame(thrown)}`;
    return new PluginError(message, { cause: thrown });
  }
  return new UserError(thrown.problems.map((problem) => ({
    ...problem,
    message: `${problem.message} (${subject})`,
    option: plugin.at && [...plugin.at, ...problem.option ?? []],
  })));
}

/** Calls into a plugin, and throws the `pluginFailure` for anything that it throws. */
export function withPluginContext<T>(plugin: PluginRef, run: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw pluginFailure(plugin, run, thrown);
  }
}
