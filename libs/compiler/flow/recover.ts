import { nearest, type Problem } from "@perspec/diagnostics";
import type { Stage } from "@perspec/plugin";
import type { DraftCall } from "../draft.ts";
import type { Columns } from "./columns.ts";
import type { Effect } from "./stage_effect.ts";

/** Of a stage's objections in the midst of other mistakes: those to a column that is as named. */
export function sureRefusals({ refusals, selection }: Effect, columns: Columns): Problem[] {
  if (selection.hasSelector) return [];
  const refused = new Set(selection.problems.map(({ option }) => `${option}`));
  const sure = [...selection.reads].filter(([name]) => columns.certain(name));
  const spots = new Set(sure.map(([, option]) => `${option}`));
  return refusals.filter(({ option }) => spots.has(`${option}`) && !refused.has(`${option}`));
}

/** Casts doubt on all that a stage with a mistake may have been meant to make or change. */
export function recover(
  call: DraftCall<Stage>,
  effect: Effect | undefined,
  columns: Columns,
): void {
  const names = [...columns.fields.keys()];
  const reads = effect?.selection.reads ?? new Map();
  if (!effect?.answer) columns.doubtAll();
  for (const name of reads.keys()) {
    if (!columns.objectionTo(name) || columns.removedBy.has(name)) continue;
    const meant = nearest(name, names);
    columns.doubt(meant === undefined ? names : [meant]);
  }
  if (call.refused.length > 0) columns.doubt(call.texts.filter((text) => !reads.has(text)));
  if (!effect?.answer) return;
  const kept = new Set(effect.answer.map(({ name }) => name));
  const made = effect.makes.filter(({ name }) => columns.fields.has(name) || !reads.has(name));
  columns.doubt([...names.filter((name) => !kept.has(name)), ...made.map(({ name }) => name)]);
}
