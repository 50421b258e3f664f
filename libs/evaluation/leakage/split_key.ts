import type { Column, Table } from "@perspec/table";
import { toYaml } from "./advice.ts";

/** What rows may be grouped or ordered by: a column, or a value that is computed from columns. */
export interface SplitKey {
  readonly columns: readonly string[];
  /** Where it is computed: the expression by which `derive` gives what `compute` gives. */
  readonly expr?: string;
  compute(table: Table): Column;
}

/** An entry of `prepare`, such as `{ filter: { where: "x > 0" } }`. */
export type StageEntry = Readonly<Record<string, Readonly<Record<string, unknown>>>>;

/** What an experiment needs in order to split by a key. It is a part of a warning's data. */
export interface SplitFix {
  /** The column that the loop is to name. */
  readonly splitBy: string;
  /** The stages that make that column, and give every row a value in it. */
  readonly prepare: readonly StageEntry[];
}

export function columnKey(name: string): SplitKey {
  return { columns: [name], compute: (table) => table.column(name) };
}

/** The key's own column, or else a new one with this name and the stage that computes it. */
export function deriveKey(table: Table, { columns, expr }: SplitKey, name: string): SplitFix {
  if (expr === undefined) return { splitBy: columns[0], prepare: [] };
  while (table.has(name)) name += "_";
  return { splitBy: name, prepare: [{ derive: { as: name, expr } }] };
}

/** The sentences that come before the advice on the loop. A new column must not be a feature. */
export function describePreparation(table: Table, { splitBy, prepare }: SplitFix): string {
  const drop = toYaml({ drop: { columns: [splitBy] } });
  return (prepare.length > 0 ? `Add prepare: ${toYaml(prepare)}. ` : "") +
    (table.has(splitBy) ? "" : `Start stages with ${drop}. `);
}
