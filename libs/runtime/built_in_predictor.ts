import { defineError, quoted, UserError } from "@perspec/diagnostics";
import type { Model, Stage } from "@perspec/plugin";
import type { PluginSource } from "./bind_model.ts";
import { Predictor } from "./predictor.ts";
import type { TrainedModel } from "./trained_model.ts";

/** The built-ins' hooks for prediction. A library's `./predict` entry lists its models. */
export interface PredictionCode {
  readonly stage: readonly Pick<Stage, "name" | "transform">[];
  readonly model: readonly Pick<Model, "name" | "predict">[];
}

const needsPlugin = defineError<{ name: string; plugin: string }>(
  "plugin-in-runtime",
  ({ name, plugin }) => ({
    message: `The model needs ${quoted(name)} from the plugin ${quoted(plugin)}, but ` +
      "perspec/runtime has only the built-ins",
    hint: 'Use loadModel from "perspec", or perspec serve --plugin.',
  }),
);

/** A predictor for a model that uses no plugin. */
export function builtInPredictor(trained: TrainedModel, code: PredictionCode): Promise<Predictor> {
  for (
    const { name, plugin } of [...trained.stages, trained.model, ...trained.model.members ?? []]
  ) {
    if (plugin !== undefined) throw new UserError(needsPlugin({ name, plugin }));
  }
  const find = (kind: keyof PredictionCode, name: string): unknown =>
    code[kind].find((one) => one.name === name);
  // A predictor calls none of the hooks that these built-ins lack.
  const source = { builtIn: find, find, originOf: () => undefined } as PluginSource;
  return Predictor.load(trained, source);
}
