import { defineError, listed, quoted, UserError } from "@perspec/diagnostics";
import type { Label } from "@perspec/plugin";
import { gather, type Numbers, rowsWhere, type Table } from "@perspec/table";
import type { Plan } from "@perspec/compiler";
import type { Workload } from "../workload.ts";

type Labelled = Workload<Pick<Plan, "label">>;

/** Ways in which another file may spell a class, and the expression that undoes each. */
const RESPELLINGS: readonly {
  cause: string;
  undo(text: string): string;
  sql(name: string): string;
}[] = [
  {
    cause: "a trailing dot",
    undo: (text) => text.replace(/\.$/, ""),
    sql: (name) => `regexp_replace(${name}, '[.]$', '')`,
  },
  { cause: "spaces around it", undo: (text) => text.trim(), sql: (name) => `trim(${name})` },
  {
    cause: "another letter case",
    undo: (text) => text.toLowerCase(),
    sql: (name) => `lower(${name})`,
  },
];

const unknownLabel = defineError(
  "unknown-label",
  ({ column, value, classes }: { column: string; value: Label; classes: readonly Label[] }) => {
    const message = `The label ${quoted(value)} is not among the classes of the training data`;
    const name = `\`${column.replaceAll("`", "``")}\``;
    for (const { cause, undo, sql } of typeof value === "string" ? RESPELLINGS : []) {
      const known = classes.find((label) => undo(String(label)) === undo(String(value)));
      if (known === undefined) continue;
      const derive = `derive: { as: ${quoted(column)}, expr: ${JSON.stringify(sql(name))} }`;
      return {
        message: `${message}: it is ${quoted(known)} with ${cause}`,
        hint: `To read both as one class, add to the experiment: prepare: [{ ${derive} }]`,
      };
    }
    const hint = `Correct it to one of ${
      listed(classes.map(quoted))
    }, or leave such rows out with filter under prepare.`;
    return { message, hint };
  },
);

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
