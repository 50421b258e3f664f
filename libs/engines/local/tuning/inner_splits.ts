import { UserError } from "@perspec/diagnostics";
import { joinRows, renumbered } from "@perspec/loop";
import { type Split, withPluginContext } from "@perspec/plugin";
import { gather } from "@perspec/table";
import type { JobContext } from "../fit/fit_pipeline.ts";
import type { FitRows } from "../fit/fit_stages.ts";
import { labelledRows } from "../fit/labels.ts";

/** Divides one run's training rows by the inner loop. The splits hold positions in the workload. */
export function innerSplits(
  { workload, registry }: JobContext,
  { train, title }: FitRows,
): Split[] {
  const { label: { classes, positive }, innerLoop, sparkVersion } = workload.plan;
  const { name, options, runs, at } = innerLoop!;
  const loop = registry.get("loop", name);
  const table = labelledRows(workload, workload.table.take(joinRows(train).toSorted()));
  const rows = table.rowIds;
  const labels = gather(workload.labels, rows);
  const input = {
    table: renumbered(table),
    labels,
    dataRows: rows.length,
    classes,
    positive,
    sparkVersion,
  };
  try {
    return withPluginContext({ kind: "inner loop", name, at }, title, () => {
      const state = loop.prepare(input, options);
      return Array.from({ length: runs }, (_, run) => {
        const split = loop.split(state, run, options);
        return {
          train: split.train.map((part) => gather(rows, part)),
          test: gather(rows, split.test),
        };
      });
    });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      error.problems.map(({ cell, ...problem }) => ({
        ...problem,
        cell: cell && { ...cell, row: rows[cell.row] },
      })),
    );
  }
}
