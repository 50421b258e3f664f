/** The note that times with an offset were moved to UTC, which changes their hour. */
import { defineNote, quoted } from "@perspec/diagnostics";
import type { TransformContext } from "@perspec/plugin";
import type { Column, Table } from "@perspec/table";

const ROWS_SAMPLED = 1000;
/** A clock, and then an offset other than zero. */
const OFFSET = /\d:\d\d(?:[.,]\d+)? ?(?:[ap]m ?)?(?:utc|gmt)?[+-](?:0?[1-9]|00:?[1-9])/i;

const convertedToUtc = defineNote<{ column: string; example: string }>(
  "converted-to-utc",
  ({ column, example }) =>
    `The times in ${quoted(column)}, such as ${quoted(example)}, are converted to UTC, as in ` +
    "Spark. To keep the hour that is written, use dateParts with localTime: true.",
);

/** A text of the column that has an offset, from rows spread over it. */
function findOffset(column: Column): string | undefined {
  if (column.type !== "text") return undefined;
  const { codes, dictionary } = column;
  for (let row = 0; row < codes.length; row += Math.ceil(codes.length / ROWS_SAMPLED)) {
    const text = codes[row] < 0 ? "" : dictionary.at(codes[row])!;
    if (OFFSET.test(text)) return text;
  }
  return undefined;
}

/** Reports the note if the column has offsets. */
export function noteOffsets(
  table: Table,
  column: string,
  option: string,
  context: TransformContext,
): void {
  // In the answer for a single row the note would be a warning, though nothing is wrong with the row.
  const example = table.rows > 1 && findOffset(table.column(column));
  if (example) context.report({ ...convertedToUtc({ column, example }), option: [option] });
}
