import { UserError } from "@perspec/diagnostics";
import { specOf, withOverrides } from "@perspec/dsl";

/** A reader's options from `OPTION=VALUE` settings, which are read as `--set` reads them. */
export function readerSettings(settings: readonly string[]): Record<string, unknown> {
  const { value, problems } = withOverrides(specOf({}), settings);
  if (problems.length > 0) throw new UserError(problems);
  return value as Record<string, unknown>;
}
