import { defineError, nearest, type Problem, quoted } from "@perspec/diagnostics";
import type { ModelInput } from "../trained_model.ts";

const missingInput = defineError<{ column: string; nearest?: string }>(
  "missing-input",
  ({ column, nearest }) => ({
    message: `The model needs the column ${quoted(column)}, which is not there`,
    hint: nearest === undefined
      ? "Add it, even if its values are missing."
      : `Is it ${quoted(nearest)}?`,
  }),
);

/** An error for each of a model's inputs that is not among these columns. */
export function missingInputs(inputs: readonly ModelInput[], names: readonly string[]): Problem[] {
  const needed = new Set(inputs.map(({ name }) => name));
  const given = new Set(names);
  const spare = names.filter((name) => !needed.has(name));
  return [...needed].filter((name) => !given.has(name))
    .map((column) => missingInput({ column, nearest: nearest(column, spare) }));
}
