import { listed, nearest, type Problem, quoted } from "@perspec/diagnostics";
import { SELECTORS } from "@perspec/plugin";

/** The problem with a name that is none of these columns. */
export function unknownColumn(name: string, names: readonly string[]): Problem {
  const error = {
    code: "unknown-column",
    data: { column: name },
    message: `There is no column ${quoted(name)}`,
  };
  const near = nearest(name, names);
  if (near !== undefined) return { ...error, hint: `Did you mean ${quoted(near)}?` };
  if ((SELECTORS as readonly string[]).includes(name)) {
    return { ...error, hint: `To select columns, write ${name} alone, without brackets.` };
  }
  return { ...error, hint: `The columns are: ${listed(names.map(quoted), 20)}.` };
}
