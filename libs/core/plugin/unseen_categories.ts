/** The warning that a stage reports for categories that its training rows lacked. */
import { counted, defineWarning, grouped, type Notice, quoted } from "@perspec/diagnostics";

export interface UnseenCategories {
  readonly column: string;
  /** How many rows have a value, not a missing one, that the stage was not fitted on. */
  readonly rows: number;
  /** The first such value. */
  readonly example: string | number | boolean;
  /** How many rows were scored in all. The host adds it. */
  readonly of?: number;
}

/** A stage kept or skipped rows with unknown categories. Often they are known ones, misspelt. */
export const unseenCategories = defineWarning<UnseenCategories>(
  "unseen-categories",
  ({ column, rows, example, of }) => {
    const count = of === undefined
      ? counted(rows, "row")
      : `${grouped(rows)} of ${counted(of, "row")}`;
    return `In ${count} to score, ${quoted(column)} has a value that the training data lacks, ` +
      `such as ${quoted(example)}. If it is a known category, spell it as the training data does.`;
  },
);

/** The data of the `unseen-categories` warnings among these notices. */
export function unseenIn(notices: readonly Notice[]): UnseenCategories[] {
  return notices.flatMap((notice) => unseenCategories.is(notice) ? [notice.data] : []);
}
