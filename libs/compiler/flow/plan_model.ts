import { type Problem, quoted, UserError } from "@perspec/diagnostics";
import type { Model, ModelOutline } from "@perspec/plugin";
import type { Field } from "@perspec/table";
import { consult, type Diagnostics, type Opinion } from "../diagnostics.ts";
import type { DraftCall, DraftPipeline } from "../draft.ts";
import type { Pipeline, Plan } from "../plan.ts";
import type { Columns, Route } from "./columns.ts";
import type { Flow } from "./follow_stages.ts";
import { wrongType } from "./select_columns.ts";

/**
 * Fits the stages on the first run's training rows and describes the features that come out. A
 * width that was learned from all rows can be too large, where a category never reaches the stage.
 */
export type Measure = (
  pipeline: Pick<Pipeline, "stages" | "features">,
  plan: Pick<Plan, "label" | "loop">,
) => Field | undefined | Promise<Field | undefined>;

/** What all the pipelines share. The label and the loop are undefined if they were refused. */
interface Setting extends Partial<Pick<Plan, "label" | "loop">> {
  readonly rows: number;
  readonly measure?: Measure;
}

function leak(label: string, { steps }: Route): Problem {
  const way = steps.map(({ stage, column }) => ` → ${stage} → ${quoted(column)}`).join("");
  return {
    message: `The label reaches the features: ${quoted(label)}${way}`,
    hint: "The model would be given the answer. Leave out the label, and all that is made from it.",
  };
}

function absence(name: string, columns: Columns): Problem | undefined {
  const problem = columns.objectionTo(name);
  if (!problem || columns.removedBy.has(name)) return problem;
  const vectors = [...columns.fields.values()].filter(({ type }) => type === "vector");
  const assembled = vectors.findLast(({ shares }) => shares);
  return {
    message: `There is no column ${quoted(name)} for the model to read`,
    hint: assembled || (name !== "features" && vectors.length > 0)
      ? `Give the model features: ${quoted((assembled ?? vectors.at(-1)!).name)}.`
      : "Add a stage that makes it, such as assemble: { columns: all }.",
  };
}

/** The column that a model reads; where that is refused or in doubt, a vector of unknown width. */
function featuresOf(call: DraftCall<Model>, columns: Columns, diagnostics: Diagnostics): Field {
  const name = String(call.options.features ?? "features");
  const unknown: Field = { name, type: "vector" };
  if (!call.plugin || call.refused.includes("features")) return unknown;
  const at = [...call.at, "features"];
  const field = columns.certain(name);
  const route = columns.routes.get(name);
  if (route) {
    if (route.at) diagnostics.retract(route.at);
    diagnostics.refuse(route.at ?? at, leak(columns.label, route));
    return unknown;
  }
  if (field?.type === "vector" && field.width !== 0) return field;
  const problem = !field ? absence(name, columns) : field.type === "vector"
    ? {
      message: `The column ${quoted(name)} has no entries`,
      hint: "Assemble at least one column.",
    }
    : wrongType(field, ["vector"], call.name);
  if (problem) diagnostics.refuse(at, problem);
  return unknown;
}

/** What fails in measuring will fail in the run too, and is better told there. */
async function tryMeasure(measure: () => ReturnType<Measure>): Promise<Field | undefined> {
  try {
    return await measure();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** With options refused, only objections to those that remain are sure to stand. */
function sureParts<T>(opinion: Opinion<T>, { refused, options }: DraftCall): Opinion<T> {
  if (refused.length === 0) return opinion;
  const refusals = opinion.refusals.filter(({ option: [key] = [] }) =>
    key !== undefined && key in options && !refused.includes(`${key}`)
  );
  return { refusals, warnings: [] };
}

/** Checks a model against the columns that reach it. Undefined if anything stands in its way. */
export async function planModel(
  { name, model: call }: DraftPipeline,
  { stages, columns }: Flow,
  { label, loop, rows, measure }: Setting,
  diagnostics: Diagnostics,
): Promise<Pipeline | undefined> {
  const field = featuresOf(call, columns, diagnostics);
  const { plugin, at, options: { features: _, ...options } } = call;
  if (!plugin || !call.usable || !label) return undefined;
  const { classes, positive } = label;
  const check = (features: Field): Opinion<ModelOutline<typeof options> | void> =>
    consult(
      plugin,
      (context) => plugin.check?.({ classes, positive, features, rows }, options, context),
    );

  let opinion = check(field);
  if (
    opinion.refusals.length > 0 && measure && stages?.length && loop &&
    field === columns.certain(field.name)
  ) {
    const measured = await tryMeasure(() =>
      measure({ stages, features: field.name }, { label, loop })
    );
    if (measured && measured.width !== field.width) opinion = check(measured);
  }
  diagnostics.hear(at, sureParts(opinion, call));
  const outline = opinion.answer || {};
  return stages && {
    name,
    stages,
    features: field.name,
    model: { name: call.name, options: outline.options ?? options, at },
    ...outline.layers && { layers: outline.layers.map((size) => size ?? null) },
    ...outline.work !== undefined && { work: outline.work },
  };
}
