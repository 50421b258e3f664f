import { listed, nearest, type Problem, quoted } from "@perspec/diagnostics";
import { SELECTORS } from "@perspec/plugin";

/** The problem with a name that is none of these columns. */
export function unknownColumn(name: string, names: readonly string[]): Problem {
  const message = `There is no column ${quoted(name)}`;
  const near = nearest(name, names);
  if (near !== undefined) return { message, hint: `Did you mean ${quoted(near)}?` };
  if ((SELECTORS as readonly string[]).includes(name)) {
    return { message, hint: `To select columns, write ${name} alone, without brackets.` };
  }
  return { message, hint: `The columns are: ${listed(names.map(quoted), 20)}.` };
}
