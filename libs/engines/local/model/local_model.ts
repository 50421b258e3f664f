import type { Plan, PlannedStage } from "@perspec/compiler";
import { listed, messageOf, quoted, UserError } from "@perspec/diagnostics";
import { applyStage, type FittedStage, type Registry, transformContext } from "@perspec/plugin";
import type { TrainedModel } from "@perspec/runtime";
import { bindModel } from "@perspec/runtime/bind";
import { modelInput } from "@perspec/runtime/inputs";
import { denseRow, type Table } from "@perspec/table";
import type { FittedState } from "../fit/fitted_state.ts";
import { StageCaller, type Step } from "../fit/stage_step.ts";
import { assembleModel } from "./assemble_model.ts";
import { type ColumnUse, traceColumns } from "./trace_columns.ts";

/** The data as it was read, and what `prepare` made of it. */
export interface RawData {
  readonly table: Table;
  readonly prepareSteps: readonly Step[];
  /** For each prepared row, its position in `table`. */
  readonly positions: Uint32Array;
}

/** Sends raw rows through all the fitted stages, and notes what the third-party ones touch. */
function replayTraced(
  steps: readonly Step[],
  rows: Table,
  caller: StageCaller,
): { output: Table; uses: Map<PlannedStage, ColumnUse> } {
  const uses = new Map<PlannedStage, ColumnUse>();
  const output = steps.reduce((table, step) => {
    const { stage, planned } = step;
    if (stage.skipAtPrediction) return table;
    if (caller.setting.registry.originOf("stage", planned.name) === undefined) {
      return caller.transform(step, table);
    }
    const transform: FittedStage["stage"]["transform"] = (input, ...rest) => {
      const { output, use } = traceColumns(input, (traced) => stage.transform(traced, ...rest));
      uses.set(planned, use);
      return output;
    };
    return caller.transform({ ...step, stage: { ...stage, transform } }, table);
  }, rows);
  return { output, uses };
}

/** Why the model does not make the same features from these raw rows, if it does not. */
function differenceOf(
  model: TrainedModel,
  registry: Registry,
  rows: Table,
  wanted: Table,
): string | undefined {
  const inputs = model.inputs.map(({ name }) => name);
  const context = transformContext(model);
  try {
    const found = bindModel(model, registry).stages.reduce(
      (table, step) => applyStage(step, table, context),
      rows.drop(rows.names.filter((name) => !inputs.includes(name))),
    );
    const [a, b] = [found, wanted].map((table) => table.column(model.features, "vector"));
    const rowOf = new Map(Array.from(found.rowIds, (id, row) => [id, row]));
    const [x, y] = [new Float64Array(a.width), new Float64Array(b.width)];
    const isSame = a.width === b.width &&
      wanted.rowIds.every((id, row) =>
        rowOf.has(id) && denseRow(b, row, y) &&
        denseRow(a, rowOf.get(id)!, x).every((value, i) => value === y[i])
      );
    return isSame ? undefined : "it makes other features from the same rows";
  } catch (error) {
    return messageOf(error);
  }
}

/**
 * The model to save. Where third-party stages take part, it is tried on some training rows first,
 * so that it computes what was trained or is not made at all.
 */
export function localModel(
  plan: Plan,
  registry: Registry,
  raw: RawData,
  fitted: FittedState,
): TrainedModel {
  const { pipeline, stageStates, sampleRows } = fitted;
  const learned = {
    ...fitted,
    prepareStates: raw.prepareSteps.map(({ state }) => state),
    inputOf: (field: Plan["schema"][number]) => modelInput(field, raw.table.column(field.name)),
  };
  const steps = [
    ...raw.prepareSteps,
    ...pipeline.stages.map((planned, i) => (
      {
        planned,
        stage: registry.get("stage", planned.name),
        options: planned.options,
        state: stageStates[i],
      }
    )),
  ];
  const plugins = steps.map(({ planned }) => planned.name).filter((name) =>
    registry.originOf("stage", name) !== undefined
  );
  if (plugins.length === 0) return assembleModel(plan, pipeline, registry, learned);

  const { sparkVersion, label: { column: label } } = plan;
  const rows = raw.table.take([...new Set(Array.from(sampleRows, (row) => raw.positions[row]))]);
  const { output, uses } = replayTraced(
    steps,
    rows,
    new StageCaller({ registry, sparkVersion, label }),
  );
  const model = assembleModel(plan, pipeline, registry, { ...learned, uses });
  const difference = differenceOf(model, registry, rows, output);
  if (difference === undefined) return model;

  // A `transform` that reads the label needs it at prediction too.
  const labelField = plan.schema.filter(({ name }) => name === label && !model.labelIsDerived);
  const withLabel = { ...model, inputs: [...model.inputs, ...labelField.map(learned.inputOf)] };
  if (differenceOf(withLabel, registry, rows, output) === undefined) return withLabel;
  throw new UserError({
    code: "model-not-reproducible",
    data: { plugins },
    message: `A saved model would not compute what was trained: ${difference}`,
    hint: `Test these stages with checkStage: ${listed([...new Set(plugins)].map(quoted))}. ` +
      "Each must depend only on its row, its options and its state.",
  });
}
