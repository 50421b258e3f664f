import { type Problem, UserError } from "@perspec/diagnostics";
import { rowsWhere, type Table } from "@perspec/table";
import type { HandleInvalid } from "./options.ts";

/** Deals with the rows that have an invalid value, as `handleInvalid` says. */
export class InvalidRows {
  /** Marks the rows to leave out, once there is one. */
  private skipped?: Uint8Array;

  constructor(private readonly table: Table, private readonly handleInvalid: HandleInvalid) {}

  add(row: number, column: string, problem: () => Problem): void {
    const { table, handleInvalid } = this;
    if (handleInvalid === "skip") (this.skipped ??= new Uint8Array(table.rows))[row] = 1;
    if (handleInvalid !== "error") return;
    throw new UserError({ ...problem(), cell: { row: table.rowIds[row], column } });
  }

  /** The stage's output without the rows that `skip` leaves out. */
  withoutSkipped(output: Table): Table {
    const { skipped } = this;
    return skipped ? output.take(rowsWhere(output.rows, (row) => skipped[row] === 0)) : output;
  }
}
