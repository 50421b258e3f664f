import { defineError, grouped, quoted } from "@perspec/diagnostics";
import type { Category } from "./count.ts";

export const missingValue = defineError<{ column: string }>("missing-value", ({ column }) => ({
  message: `A value of ${quoted(column)} is missing`,
  hint: "Set handleInvalid to keep or skip, or use impute or dropMissing first.",
}));

/** `indices` is set where the column's numbers are indices, and `entry` in a vector. */
export const unseenValue = defineError<
  { column: string; value: Category; indices?: number; entry?: number }
>("unseen-category", ({ column, value, indices, entry }) => {
  const where = `${entry === undefined ? "" : `in entry ${entry + 1} `}of ${quoted(column)}`;
  const cause = indices === undefined
    ? "was not seen in training"
    : `is not a whole number from 0 to ${grouped(indices - 1)}, as in training`;
  return {
    message: `The value ${quoted(value)} ${where} ${cause}`,
    hint: "Set handleInvalid to keep (one extra category) or skip (leave such rows out).",
  };
});
