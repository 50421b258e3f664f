import { defineNote, listed, quoted } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";

/** The columns that were read as numbers though they are written with a currency or `%`. */
export function amountColumns({ notes }: Pick<Dataset, "notes">): string[] {
  return [...new Set(notes.flatMap((note) => amountsRead.is(note) ? note.data.columns : []))];
}

export const amountsRead = defineNote<{ columns: string[]; subject?: string }>(
  "amounts",
  ({ columns }) =>
    `Read the amounts or percentages in ${listed(columns.map(quoted))} as numbers; types can ` +
    "keep them as text.",
);

export const amountsKept = defineNote<{ columns: string[] }>(
  "amounts-as-text",
  ({ columns }) =>
    `Left the amounts in ${listed(columns.map(quoted))} as text, as the experiment uses them so; ` +
    "types can make them numbers.",
);
