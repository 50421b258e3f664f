import { counted, defineError, quoted, UserError } from "@perspec/diagnostics";
import { missingCount, type Table } from "@perspec/table";

/** A random split left the part `subject` without rows. */
export const emptyPart = defineError<
  { subject: string; rows: number; seed: number; stratify?: boolean }
>(
  "empty-part",
  ({ subject, rows, seed, stratify }) => ({
    message: `Splitting ${counted(rows, "row")} with seed ${seed} leaves the ${subject} part empty`,
    hint: stratify
      ? "Each class has too few rows or groups to share out. Remove stratify, or use kfold."
      : `Give the ${subject} part more weight, set stratify: true, or use kfold.`,
  }),
);

/** The error for a row that has no value in the column by which a loop splits. */
export function missingValue(
  role: "group" | "time",
  table: Table,
  column: string,
  row: number,
): UserError {
  const count = missingCount(table.column(column));
  return new UserError({
    code: `missing-${role}`,
    data: { column, count },
    message: `The ${role} column ${quoted(column)} is missing in ${counted(count, "row")}`,
    hint: `Every row needs a ${role}. Fill it in, or leave such rows out with ` +
      `prepare: [{ dropMissing: { columns: [${JSON.stringify(column)}] } }].`,
    cell: { row: table.rowIds[row], column },
  });
}
