import { takeStructure } from "@perspec/folds";
import {
  memoize,
  type Registry,
  type RowStructure,
  type StructureLookup,
  withPluginContext,
} from "@perspec/plugin";
import { rowStructure } from "@perspec/splits";
import type { LabelledData } from "./labels.ts";

/** It is found when it is first needed, once on each thread. */
const structureOfAll = memoize(
  ({ plan: { loop }, table }: LabelledData, registry: Registry): RowStructure =>
    loop
      ? withPluginContext(
        { ...loop, kind: "loop" },
        undefined,
        () => rowStructure(registry.get("loop", loop.name), loop, table),
      )
      : {},
);

/** Tells the groups, times and copies among some of an experiment's rows. */
export function structureLookup(data: LabelledData, registry: Registry): StructureLookup {
  const { sourceRows, dataRows } = data;
  return (rowIds) => {
    const structure = takeStructure(structureOfAll(data, registry), rowIds);
    // The rows that a join makes of one row may differ in their group or time, which then decides.
    if (structure.groups || structure.times) return { ...structure, sources: rowIds };
    // The rows of a test file are numbered apart, and -1 is a copy of no row.
    return { sources: Int32Array.from(rowIds, (id) => id < dataRows ? sourceRows[id] : -1) };
  };
}
