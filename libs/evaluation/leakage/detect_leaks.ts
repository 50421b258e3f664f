import type { Warning } from "@perspec/diagnostics";
import { duplicateRows } from "./duplicates/duplicate_rows.ts";
import { groupedRows } from "./grouped_rows.ts";
import { createContext, type LeakContext, type LeakInput } from "./input.ts";
import { labelLeaks } from "./label/label_leak.ts";
import { timeOrdered } from "./time/time_ordered.ts";

/** Groups and time can mimic each other, and one cause should get one warning. */
function dependenceWarnings(context: LeakContext): (Warning | undefined)[] {
  // No split is stricter than one by time, in which a model may rightly learn an entity's past.
  if (context.loop?.resampling === "sequential") return [];
  const time = timeOrdered(context);
  const timeColumn = time?.data?.column;
  // The values of a slowly changing measurement mark out periods, and so look like groups.
  const group = groupedRows(
    context,
    ({ column, isMeasurement }) => column !== timeColumn && !(time && isMeasurement),
  );
  // A file that is sorted by entity looks like a series.
  return group && timeColumn === undefined ? [group] : [group, time];
}

/**
 * Warns of what would make a score too good: `label-leak`, `duplicate-rows`, `grouped-rows` and
 * `time-ordered`. The same input always gives the same warnings, in time linear in the rows.
 */
export function detectLeaks(input: LeakInput): Warning[] {
  const context = createContext(input);
  if (context.features.length === 0 || context.rows.length === 0) return [];
  const leaks = labelLeaks(context);
  if (input.loop?.scoresTrainingRows) return leaks;
  const duplicates = duplicateRows(context);
  // A leaked label would hide every other effect, and repeated rows would pass for groups.
  const features = context.features.filter((name) =>
    !leaks.some(({ data }) => data?.column === name)
  );
  const others = dependenceWarnings({
    ...context,
    features,
    rows: duplicates?.distinct ?? context.rows,
  });
  return [...leaks, duplicates?.warning, ...others].filter((warning) => warning !== undefined);
}
