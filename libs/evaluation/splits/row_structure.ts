import type { Loop, LoopOutline, RowStructure } from "@perspec/plugin";
import type { Table } from "@perspec/table";
import { groupByValue } from "./groups.ts";
import { rowTimes } from "./time/row_times.ts";

type OutlinedLoop = Pick<LoopOutline<never>, "groupColumn" | "timeColumn"> & {
  readonly options: Readonly<Record<string, unknown>>;
};

/** Whether a loop splits by groups or by time. */
export function hasStructure(plugin: Loop, { groupColumn, timeColumn }: OutlinedLoop): boolean {
  return Boolean(plugin.structure) || groupColumn !== undefined || timeColumn !== undefined;
}

/** The groups and times that a loop splits by: what it gives itself, or the columns that it names. */
export function rowStructure(plugin: Loop, loop: OutlinedLoop, table: Table): RowStructure {
  const { groupColumn, timeColumn, options } = loop;
  return plugin.structure?.(table, options) ?? {
    ...groupColumn !== undefined && { groups: groupByValue(table.column(groupColumn)).ofRow },
    ...timeColumn !== undefined && { times: rowTimes(table, timeColumn, {}) },
  };
}
