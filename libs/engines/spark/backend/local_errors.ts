import { UserError } from "@perspec/diagnostics";
import { pluginFailure, type PluginRef } from "@perspec/plugin";
import type { Table } from "@perspec/table";
import { invalidRow } from "../driver_errors.ts";
import { buildTable } from "../frame.ts";

/** Adds the plugin's name and the run to a `UserError`. Any other error is Spark's own. */
export async function inContext<T>(
  plugin: PluginRef,
  run: string | undefined,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof UserError ? pluginFailure(plugin, run, error) : error;
  }
}

/** If the driver finds an invalid row, `replay` runs the local plugin on it, to get the local error. */
export async function explained<T>(work: Promise<T>, replay: (row: Table) => unknown): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const [problem] = error instanceof UserError ? error.problems : [];
    if (problem && invalidRow.is(problem)) {
      const { row, cells } = problem.data;
      await replay(buildTable(cells, cells.map(({ value }) => [value]), Uint32Array.of(row)));
    }
    throw error;
  }
}
