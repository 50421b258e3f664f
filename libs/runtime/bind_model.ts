import { defineError, quoted, UserError } from "@perspec/diagnostics";
import type {
  FittedStage,
  Model,
  ModelLookup,
  PluginOf,
  PluginRef,
  Registry,
} from "@perspec/plugin";
import type { Member, TrainedModel } from "./trained_model.ts";

/** Looks up the stages and models that a model file names. */
export type PluginSource = Pick<Registry, "builtIn" | "find" | "originOf">;

/** A trained model's state joined to the code that it was trained with. */
export interface BoundModel {
  readonly stages: readonly (FittedStage & PluginRef)[];
  readonly model: Model;
  /** The models that this one is made of. */
  readonly members: readonly Model[];
  /** Finds a member by name. */
  readonly lookup: ModelLookup;
  /** Awaits every plugin's `load`. */
  load(): Promise<void>;
}

const unknownBuiltIn = defineError<{ kind: string; name: string }>(
  "unknown-built-in",
  ({ kind, name }) => ({
    message: `The model needs the built-in ${kind} ${quoted(name)}, which this version lacks`,
    hint: "Upgrade Perspec.",
  }),
);

const missingPlugin = defineError<{ kind: string; name: string; plugin: string }>(
  "missing-plugin",
  ({ kind, name, plugin }) => ({
    message: `The model needs the ${kind} ${quoted(name)} from the plugin ${quoted(plugin)}`,
    hint: "A model file never loads code. Pass the plugin with --plugin MODULE, " +
      "or in loadModel's plugins.",
  }),
);

/** A built-in and a plugin may share a name, and neither may run on the other's state. */
function resolve<Kind extends "stage" | "model">(
  source: PluginSource,
  kind: Kind,
  { name, plugin }: Member,
): PluginOf<Kind> {
  if (plugin === undefined) {
    const builtIn = source.builtIn(kind, name);
    if (builtIn) return builtIn;
    throw new UserError(unknownBuiltIn({ kind, name }));
  }
  if (source.originOf(kind, name) !== undefined) return source.find(kind, name)!;
  throw new UserError(missingPlugin({ kind, name, plugin }));
}

/** Finds the code for each stage and model. A missing one is a `UserError`. */
export function bindModel(trained: TrainedModel, source: PluginSource): BoundModel {
  const stages = trained.stages.map((call) => (
    { ...call, kind: "stage", stage: resolve(source, "stage", call) }
  ));
  const model = resolve(source, "model", trained.model);
  const members = (trained.model.members ?? []).map((member) => (
    { ...member, model: resolve(source, "model", member) }
  ));
  const byName = new Map(members.map(({ name, model }) => [name, model]));
  return {
    stages,
    model,
    members: members.map(({ model }) => model),
    lookup: { model: (name) => byName.get(name) ?? resolve(source, "model", { name }) },
    async load() {
      await Promise.all([
        ...stages.map(({ stage, options }) => stage.load?.(options)),
        model.load?.(trained.model.options),
        ...members.map(({ model, options = {} }) => model.load?.(options)),
      ]);
    },
  };
}
