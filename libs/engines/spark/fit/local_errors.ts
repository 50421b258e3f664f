import { UserError } from "@perspec/diagnostics";
import { type PluginRef, withPluginContext } from "@perspec/plugin";
import type { Table } from "@perspec/table";
import { invalidRow } from "../driver_errors.ts";
import { tableOf } from "../frame.ts";

/** The same error, with the plugin's name and the run added if it is a `UserError`. */
export function inContext(plugin: PluginRef, run: string | undefined, error: unknown): unknown {
  if (!(error instanceof UserError)) return error;
  try {
    return withPluginContext(plugin, run, () => {
      throw error;
    });
  } catch (named) {
    return named;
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
      await replay(tableOf(cells, cells.map(({ value }) => [value]), Uint32Array.of(row)));
    }
    throw error;
  }
}
