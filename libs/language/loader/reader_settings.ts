import { UserError } from "@perspec/diagnostics";
import { specFromValue, withOverrides } from "@perspec/dsl";

/** A reader's options from `OPTION=VALUE` settings, which are read as `--set` reads them. */
export function readerSettings(settings: readonly string[]): Record<string, unknown> {
  const { value, problems } = withOverrides(specFromValue({}), settings);
  if (problems.length > 0) throw new UserError(problems);
  return value as Record<string, unknown>;
}
