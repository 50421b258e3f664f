import { quoted } from "@perspec/diagnostics";
import type { Registry } from "@perspec/plugin";
import type { Diagnostics } from "../diagnostics.ts";
import { findColumnOptions } from "../options/host_options.ts";
import type { PlannedLoop } from "../plan.ts";
import type { Columns } from "./columns.ts";
import { selectColumns } from "./select_columns.ts";

/** Checks the columns that a loop's options name. Undefined if any has an error. */
export function planLoop<Loop extends PlannedLoop>(
  loop: Loop,
  registry: Registry,
  columns: Columns,
  diagnostics: Diagnostics,
): Loop | undefined {
  const plugin = registry.get("loop", loop.name);
  const keys = findColumnOptions(plugin.options).map(({ key }) => key);
  const { options, reads, problems } = selectColumns(
    { ...loop, rejected: [], usable: true },
    plugin,
    columns,
  );
  for (const problem of problems) diagnostics.error(loop.at, problem);
  const labelOption = reads.get(columns.label);
  const namesLabel = labelOption !== undefined &&
    [loop.groupColumn, loop.timeColumn].includes(columns.label);
  if (namesLabel) {
    diagnostics.error([...loop.at, ...labelOption], {
      code: "label-in-loop",
      data: { column: columns.label },
      message: `${loop.name} cannot split by the label ${quoted(columns.label)}`,
      hint: "Name another column. To keep the shares of the classes, set stratify: true.",
    });
  }
  if (problems.length > 0 || namesLabel) return undefined;
  const named = [...reads].filter(([, [key]]) => keys.includes(String(key)));
  return { ...loop, options, reads: named.map(([name]) => name) };
}
