import { quoted, UserError } from "@perspec/diagnostics";
import {
  applyStage,
  type FittedStage,
  type Model,
  type ModelLookup,
  modelLookup,
  type PluginOf,
  type PluginRef,
  type Registry,
  withPluginContext,
} from "@perspec/plugin";
import type { Table } from "@perspec/table";
import { featuresOf } from "./features.ts";
import { predictRows } from "./predict_rows.ts";
import type { FittedCall, TrainedModel } from "./trained_model.ts";

/** The rows that the stages kept, with a probability for each row and class. */
export interface Predictions {
  readonly rowIds: Uint32Array;
  readonly probabilities: Float64Array;
  /** The first stage that left out a row, if any did. */
  readonly skippedBy?: string;
}

function pluginFor<Kind extends "stage" | "model">(
  registry: Registry,
  kind: Kind,
  { name, plugin }: FittedCall,
): PluginOf<Kind> {
  const found = registry.find(kind, name);
  if (found) return found;
  throw new UserError(
    plugin === undefined
      ? {
        message: `The model needs the built-in ${kind} ${quoted(name)}, which this version lacks`,
        hint: "Upgrade Perspec.",
      }
      : {
        message: `The model needs the ${kind} ${quoted(name)} from the plugin ${quoted(plugin)}`,
        hint: "A model file never loads code. Pass the plugin with --plugin MODULE, " +
          "or in loadModel's plugins.",
      },
  );
}

/** A trained model joined to the code of its stages. */
export class Predictor {
  private readonly stages: readonly (FittedStage & PluginRef)[];
  private readonly model: Model;
  private readonly lookup: ModelLookup;

  constructor(readonly trained: TrainedModel, registry: Registry) {
    this.stages = trained.stages.map((call) => ({
      ...call,
      kind: "stage",
      stage: pluginFor(registry, "stage", call),
    }));
    this.lookup = modelLookup(registry);
    this.model = pluginFor(registry, "model", trained.model);
  }

  /** Scores a table that has the model's inputs and no other columns. */
  predict(table: Table): Predictions {
    let skippedBy: string | undefined;
    for (const fitted of this.stages) {
      const input = table;
      table = withPluginContext(fitted, undefined, () => applyStage(fitted, input));
      if (table.rows < input.rows) skippedBy ??= fitted.name;
    }
    const { features, model: { state }, label: { classes } } = this.trained;
    const vectors = featuresOf(table, features);
    const { probabilities } = withPluginContext(
      this.model,
      undefined,
      () => predictRows(this.model, state, vectors, classes.length, this.lookup),
    );
    return { rowIds: table.rowIds, probabilities, skippedBy };
  }
}
