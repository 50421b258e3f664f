import { nearest, type Problem } from "@perspec/diagnostics";
import type { Stage } from "@perspec/plugin";
import type { ResolvedCall } from "../resolved_spec.ts";
import type { Columns } from "./columns.ts";
import type { Effect } from "./stage_effect.ts";

/** The errors of a stage that hold despite earlier errors: those about a certain column. */
export function certainErrors({ errors, selection }: Effect, columns: Columns): Problem[] {
  if (selection.hasSelector) return [];
  // Only the stage can find an error inside its expression.
  const located = errors.filter(({ span }) => span && columns.isFullyKnown);
  if (located.length > 0) return located;
  const rejected = new Set(selection.problems.map(({ option }) => `${option}`));
  const certain = [...selection.reads].filter(([name]) => columns.certain(name));
  const paths = new Set(certain.map(([, option]) => `${option}`));
  return errors.filter(({ option }) => paths.has(`${option}`) && !rejected.has(`${option}`));
}

/** Marks as uncertain all that a stage with an error may have been meant to make or change. */
export function recover(
  call: ResolvedCall<Stage>,
  effect: Effect | undefined,
  columns: Columns,
): void {
  const names = [...columns.fields.keys()];
  const reads = effect?.selection.reads ?? new Map();
  if (!effect?.answer) columns.markAllUncertain();
  for (const name of reads.keys()) {
    if (!columns.errorFor(name) || columns.removedBy.has(name)) continue;
    const meant = nearest(name, names);
    columns.markUncertain(meant === undefined ? names : [meant]);
  }
  if (call.rejected.length > 0) {
    columns.markUncertain(call.texts.filter((text) => !reads.has(text)));
  }
  if (!effect?.answer) return;
  const kept = new Set(effect.answer.map(({ name }) => name));
  const made = effect.makes.filter(({ name }) => columns.fields.has(name) || !reads.has(name));
  columns.markUncertain([
    ...names.filter((name) => !kept.has(name)),
    ...made.map(({ name }) => name),
  ]);
}
