import { useColumnKernel } from "@perspec/compute/columns";
import { serveJobs } from "@perspec/compute/pool";
import { loadPlanned, type PluginSources } from "@perspec/loader/worker";
import type { Registry } from "@perspec/plugin";
import { type SharedTable, Table } from "@perspec/table";
import type { JobInput } from "./job.ts";
import { createJobRunner } from "./job_runner.ts";

/** An experiment's data as it is sent to a worker. */
export type WorkerInput = Omit<JobInput, "table"> & { readonly table: SharedTable };

/** Makes this thread a worker of the local engine. */
export function serveExperiments(
  loadRegistry: (sources: PluginSources) => Promise<Registry>,
): void {
  useColumnKernel();
  serveJobs(loadRegistry, async (registry, input: WorkerInput) => {
    await loadPlanned(input.plan, registry);
    return createJobRunner({ ...input, table: Table.fromShared(input.table) }, registry);
  });
}
