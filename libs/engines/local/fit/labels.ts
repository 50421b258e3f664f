import type { Plan } from "@perspec/compiler";
import { UserError } from "@perspec/diagnostics";
import { unknownLabel } from "@perspec/loop";
import type { Label } from "@perspec/plugin";
import { gather, type Numbers, rowsWhere, type Table } from "@perspec/table";
import type { Workload } from "../workload.ts";

type Labelled = Workload<Pick<Plan, "label">>;

/** These rows without those that have no label. */
export function labelledRows({ unlabelled }: Labelled, table: Table): Table {
  if (!unlabelled) return table;
  const kept = rowsWhere(table.rows, (row) => unlabelled[table.rowIds[row]] === 0);
  return kept.length === table.rows ? table : table.take(kept);
}

/** The class of each of these rows. A label that is none of the classes is an error. */
export function labelsOf({ labels, plan, table }: Labelled, { rowIds }: Table): Numbers {
  const taken = gather(labels, rowIds);
  const at = (taken as Int32Array).indexOf(-1);
  if (at < 0) return taken;
  const { column, classes } = plan.label;
  const cell = { row: rowIds[at], column };
  const value = table.cell(cell.row, column) as Label;
  throw new UserError(unknownLabel({ column, value, classes }, { cell }));
}
