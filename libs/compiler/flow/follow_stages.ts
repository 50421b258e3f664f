import { quoted, type Stage } from "@perspec/plugin";
import type { Field, Schema } from "@perspec/table";
import { consult, type Diagnostics, type Opinion } from "../diagnostics.ts";
import type { DraftCall } from "../draft.ts";
import { columnOptionsOf } from "../options/host_options.ts";
import type { PlannedStage } from "../plan.ts";
import { Columns } from "./columns.ts";
import { selectColumns, type Selection } from "./select_columns.ts";

/** A pipeline's stages, and the columns after them. */
export interface Flow {
  /** Undefined if any has a mistake. */
  readonly stages?: readonly PlannedStage[];
  readonly columns: Columns;
}

const TYPES = ["number", "text", "boolean", "vector"];

function assertSchema(output: Schema): Schema {
  const isField = (field: Field): boolean =>
    typeof field?.name === "string" && TYPES.includes(field.type);
  if (!Array.isArray(output) || !output.every(isField)) {
    throw new TypeError(`schema must return a list of { name, type }, with types among ${TYPES}`);
  }
  if (new Set(output.map(({ name }) => name)).size === output.length) return output;
  throw new TypeError("schema returned two columns of the same name");
}

/** A stage without `schema` keeps names and types, but may change what it names, or else anything. */
function sameTypes(input: Schema, { reads, namesColumns }: Selection): Schema {
  const named = new Set(reads);
  return input.map((field) => {
    if (namesColumns && !named.has(field.name)) return field;
    const { missing: _missing, notNumber: _notNumber, empty: _empty, ...lasting } = field;
    return lasting;
  });
}

function outputOf(stage: Stage, selection: Selection, columns: Columns): Opinion<Schema> {
  const input = [...columns.fields.values()]
    .filter(({ name }) => name !== columns.label || selection.labelAt);
  const { fitOn: _, ...options } = selection.options;
  return consult(
    stage,
    (context) =>
      stage.schema
        ? assertSchema(stage.schema(input, options, context))
        : sameTypes(input, selection),
  );
}

/** The same selection as if its lists did not name the label. */
function withoutLabel(selection: Selection, stage: Stage, label: string): Selection {
  const options = { ...selection.options };
  const others = (names: readonly string[]): string[] => names.filter((name) => name !== label);
  for (const { key } of columnOptionsOf(stage.options)) {
    if (Array.isArray(options[key])) options[key] = others(options[key]);
  }
  return { ...selection, options, reads: others(selection.reads), labelAt: undefined };
}

/** Casts doubt on all that a stage with a mistake may have made or changed. */
function doubt(call: DraftCall<Stage>, selection: Selection | undefined, columns: Columns): void {
  const { name: stage, at, options, usable, refused } = call;
  const texts = Object.values(options).flat().filter((value) => typeof value === "string");
  const reads = selection?.reads ?? [];
  const isVague = !usable || refused.length > 0;
  const mayChange = isVague && reads.length === 0 ? columns.fields.keys() : reads;
  const mayMake = texts.filter((text) => !reads.includes(text));
  for (const name of mayChange) if (columns.fields.has(name)) columns.doubtful.add(name);
  for (const name of mayMake) columns.doubtful.add(name);
  columns.mayHaveAny ||= isVague;
  if (!selection) return;
  const made = mayMake.filter((name) => !columns.fields.has(name));
  columns.trace(stage, made.map((name) => ({ name, from: reads })), [
    ...at,
    ...selection.labelAt ?? [],
  ]);
}

/** Moves on to the columns after a stage, and says what it did. */
function advance(
  { name, at }: DraftCall<Stage>,
  { perColumn }: Stage,
  selection: Selection,
  output: Schema,
  columns: Columns,
): PlannedStage {
  const { options: { fitOn, ...options }, reads, leftOut, labelAt } = selection;
  const { fields: before, label } = columns;
  const visible = [...before.keys()].filter((column) => column !== label);
  const sourcesOf = (field: Field): readonly string[] => {
    if (perColumn && reads.includes(field.name)) return [field.name];
    return reads.length > 0 ? reads : visible;
  };
  const makes = output.filter((field) => before.get(field.name) !== field)
    .map((field) => ({ ...field, from: field.from ?? sourcesOf(field) }));
  // A later stage that copies a field must not inherit its `from`.
  const after = new Map(output.map((field): [string, Field] => {
    const { from, ...rest } = field;
    return [field.name, from ? rest : field];
  }));
  if (before.has(label) && !after.has(label)) after.set(label, before.get(label)!);
  const removes = visible.filter((column) => !after.has(column));
  columns.fields = after;
  columns.trace(name, makes, [...at, ...labelAt ?? []]);
  for (const field of makes) columns.doubtful.delete(field.name);
  for (const column of removes) columns.removedBy.set(column, name);
  const learning = fitOn ? { fitOn: fitOn as PlannedStage["fitOn"] } : {};
  return { name, options, at, ...learning, reads, makes, removes, leftOut };
}

function follow(
  call: DraftCall<Stage>,
  columns: Columns,
  diagnostics: Diagnostics,
): PlannedStage | undefined {
  const { plugin, at } = call;
  if (!plugin) return void doubt(call, undefined, columns);
  let selection = selectColumns(call, plugin, columns);
  for (const problem of selection.problems) diagnostics.refuse(at, problem);
  const isSound = call.usable && call.refused.length === 0 && selection.problems.length === 0 &&
    selection.reads.every((name) => columns.certain(name)) &&
    (selection.leftOut.length === 0 || columns.doubtful.size === 0);
  if (!isSound) return void doubt(call, selection, columns);

  const { label } = columns;
  const hasLabel = ({ answer }: Opinion<Schema>): boolean | undefined =>
    answer?.some(({ name }) => name === label);
  let opinion = outputOf(plugin, selection, columns);
  if (selection.labelAt && hasLabel(opinion) === false) {
    selection = withoutLabel(selection, plugin, label);
    opinion = outputOf(plugin, selection, columns);
  }
  diagnostics.hear(at, opinion);
  const overwritesLabel = !selection.labelAt && columns.fields.has(label) && hasLabel(opinion);
  if (overwritesLabel) {
    diagnostics.refuse(at, {
      message: `The stage ${call.name} would overwrite the label ${quoted(label)}`,
      hint: "Give its output another name.",
      option: Object.keys(call.options).filter((key) => call.options[key] === label).slice(0, 1),
    });
  }
  if (opinion.answer && opinion.refusals.length === 0 && !overwritesLabel) {
    return advance(call, plugin, selection, opinion.answer, columns);
  }
  return void doubt(call, selection, columns);
}

/** Follows the data's columns through the stages, without any rows. */
export function followStages(
  calls: readonly DraftCall<Stage>[],
  schema: Schema,
  label: string,
  diagnostics: Diagnostics,
): Flow {
  const columns = new Columns(schema, label);
  const stages = calls.map((call) => follow(call, columns, diagnostics));
  return { columns, stages: stages.every((stage) => stage !== undefined) ? stages : undefined };
}
