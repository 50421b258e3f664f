import { listed, quoted, UserError } from "@perspec/diagnostics";
import type { Label, ModelCheckContext } from "@perspec/plugin";
import type { MlpOptions } from "./options.ts";
import { type MlpState, selectOutputs } from "./state.ts";
import { classOutputsOf, type DataShape, layerSizes } from "./validate.ts";

function unusable(path: string, reason: string, hint: string): UserError {
  const message = `Training cannot start from ${quoted(path)}: ${reason}`;
  return new UserError({ code: "unusable-saved-model", data: { path }, message, hint });
}

/** For each of these labels, its output in the saved network, or -1. */
function savedOutputs(
  labels: readonly Label[],
  saved: readonly Label[],
  state: MlpState,
): number[] {
  if (state.classOutputs) return classOutputsOf(labels, state.layers.at(-1)!) ?? [-1];
  return labels.map((label) => saved.findIndex((other) => String(other) === String(label)));
}

/** The options with a saved model's weights, and its layers and activation where none are given. */
export function withSavedWeights(
  options: MlpOptions,
  path: string,
  shape: DataShape,
  context: ModelCheckContext,
): MlpOptions {
  const saved = context.savedModel(path);
  if (saved.name !== "mlp") {
    throw unusable(path, `it holds the model ${quoted(saved.name)}`, "Name a saved mlp.");
  }
  const state = saved.state as MlpState;
  if (state.encoding || state.members.length !== 1) {
    const hint = "Name an mlp that was trained without a preset, an encoding or an ensemble.";
    throw unusable(path, "it is not one network on the features as they are", hint);
  }
  const { layers = [...state.layers], activation = state.activation } = options;
  const sizes = layerSizes(layers, shape).map((size) => size ?? state.layers[0]);
  if (String(sizes) !== String(state.layers)) {
    const reason = `its layers are ${state.layers.join("-")}, but these are ${sizes.join("-")}`;
    throw unusable(path, reason, "Use the stages and layers that it was trained with.");
  }
  const outputs = savedOutputs(shape.classes, saved.classes, state);
  const isWide = outputs.length < sizes.at(-1)!;
  if (outputs.some((output, k) => output < 0 || (isWide && output !== shape.classes[k]))) {
    const [theirs, ours] = [saved.classes, shape.classes].map((labels) =>
      listed(labels.map(quoted))
    );
    const reason = `its classes are ${theirs}, but these are ${ours}`;
    throw unusable(path, reason, "Name a model that was trained on the same label.");
  }
  const [weights] = state.members;
  const initialWeights = [...isWide ? weights : selectOutputs(weights, sizes, outputs)];
  return { ...options, layers, ...(layers.length > 2 && { activation }), initialWeights };
}
