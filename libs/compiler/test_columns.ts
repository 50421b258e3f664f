import { quoted, UserError } from "@perspec/diagnostics";
import type { Plan } from "./plan.ts";
import { usedFields } from "./used_fields.ts";

/** Refuses a loop's test file unless it has the label and every column that is used. */
export function checkTestColumns(plan: Plan, names: readonly string[]): void {
  const { label, loop } = plan;
  const absent = [label.column, ...usedFields(plan).map(({ name }) => name)]
    .filter((name) => !names.includes(name));
  if (absent.length === 0) return;
  throw new UserError(absent.map((name) => ({
    message: `The test file ${loop.testData?.path} has no column ${quoted(name)}`,
    hint: name === label.column
      ? "A test needs the true labels. To score rows without them, use perspec train and predict."
      : "Add it there, or drop it in the first stage.",
  })));
}
