import { nearest, type Problem, quoted } from "@perspec/diagnostics";
import type { Stage } from "@perspec/plugin";
import type { Field, Schema } from "@perspec/table";
import type { Diagnostics } from "../diagnostics.ts";
import type { DraftCall } from "../draft.ts";
import type { PlannedStage } from "../plan.ts";
import { Columns } from "./columns.ts";
import { recover, sureRefusals } from "./recover.ts";
import { selectColumns, type Selection } from "./select_columns.ts";
import { type Effect, effectOf } from "./stage_effect.ts";

/** A pipeline's stages, and the columns after them. */
export interface Flow {
  /** Undefined if any has a mistake. */
  readonly stages?: readonly PlannedStage[];
  readonly columns: Columns;
}

/** Whether all that a stage is given is right and known, so that its word can be taken. */
function isSound({ refused }: DraftCall, selection: Selection, columns: Columns): boolean {
  return refused.length === 0 && selection.problems.length === 0 &&
    [...selection.reads.keys()].every((name) => columns.certain(name)) &&
    (columns.isSettled || (selection.declaresColumns && !selection.hasSelector));
}

function overwritingOf({ name, options }: DraftCall, effect: Effect, label: string): Problem[] {
  if (effect.selection.reads.has(label)) return [];
  return effect.makes.filter((field) => field.name === label).map(() => ({
    message: `The stage ${name} would overwrite the label ${quoted(label)}`,
    hint: "Give its output another name.",
    option: Object.keys(options).filter((key) => options[key] === label).slice(0, 1),
  }));
}

/** Moves on to the columns after a stage, and says what it did. */
function advance({ name, at }: DraftCall, effect: Effect, columns: Columns): PlannedStage {
  const { makes, selection: { options: { fitOn, ...options }, reads, hasSelector } } = effect;
  const { fields: before, label } = columns;
  // A later stage that copies a field must not inherit its `from`.
  const after = new Map(
    effect.answer!.map(({ from: _, ...field }) => [field.name, field as Field]),
  );
  if (before.has(label) && !after.has(label)) after.set(label, before.get(label)!);
  const others = [...before.keys()].filter((column) => column !== label);
  const removes = others.filter((column) => !after.has(column));
  columns.fields = after;
  for (const column of removes) columns.removedBy.set(column, name);
  return {
    name,
    options,
    at,
    ...fitOn !== undefined && { fitOn: fitOn as PlannedStage["fitOn"] },
    reads: [...reads.keys()],
    makes,
    removes,
    leftOut: hasSelector ? others.filter((column) => !reads.has(column)) : [],
  };
}

function follow(
  call: DraftCall<Stage>,
  columns: Columns,
  diagnostics: Diagnostics,
): PlannedStage | undefined {
  const { plugin, at } = call;
  const selection = plugin && selectColumns(call, plugin, columns);
  for (const problem of selection?.problems ?? []) diagnostics.refuse(at, problem);
  if (!selection || !call.usable) return void recover(call, undefined, columns);

  const effect = effectOf(plugin, selection, columns);
  const sound = isSound(call, selection, columns);
  const refusals = [
    ...sound ? effect.refusals : call.refused.length > 0 ? [] : sureRefusals(effect, columns),
    ...overwritingOf(call, effect, columns.label),
  ];
  diagnostics.hear(at, { refusals, warnings: effect.warnings });
  columns.trace(call.name, effect.makes, (source) => [...at, ...selection.reads.get(source) ?? []]);
  if (sound && refusals.length === 0) return advance(call, effect, columns);
  return void recover(call, effect, columns);
}

/** Follows the data's columns through the stages, without any rows. */
export function followStages(
  calls: readonly DraftCall<Stage>[],
  schema: Schema,
  label: string,
  diagnostics: Diagnostics,
): Flow {
  const names = schema.map(({ name }) => name);
  const columns = new Columns(
    schema,
    names.includes(label) ? label : nearest(label, names) ?? label,
  );
  const stages = calls.map((call) => follow(call, columns, diagnostics));
  return { columns, stages: stages.every((stage) => stage !== undefined) ? stages : undefined };
}
