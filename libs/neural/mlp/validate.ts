import {
  byteSize,
  counted,
  grouped,
  listed,
  type Problem,
  quoted,
  suggestName,
} from "@perspec/diagnostics";
import type { Label } from "@perspec/plugin";
import type { Field } from "@perspec/table";
import { MEMORY_LIMIT } from "../kernel/limits.ts";
import type { Settings } from "./settings.ts";
import { weightCount } from "./state.ts";

/** What a network is given, as far as it is known. */
export interface DataShape extends Pick<Field, "width" | "shares"> {
  readonly classes: readonly Label[];
}

/** How many 8-byte copies of the weights each solver keeps in the kernel's memory, at least. */
const WEIGHT_COPIES = { lbfgs: 28, gd: 4, adam: 4 };

/** The layer sizes with `auto` filled in; the first is undefined while the width is unknown. */
export function layerSizes({ layers }: Settings, ends: DataShape): (number | undefined)[] {
  return layers.map((size, i) => size !== "auto" ? size : i > 0 ? ends.classes.length : ends.width);
}

function* layerProblems(
  { layers }: Settings,
  { width, shares, classes }: DataShape,
): Iterable<Problem> {
  const last = layers.length - 1;
  if (layers[0] !== "auto" && width !== undefined && layers[0] !== width) {
    const parts = shares?.map((share) => `${share.name} ${share.width ?? "?"}`);
    yield {
      message: `The first layer has ${counted(layers[0], "input")}, but the features are ` +
        `${grouped(width)} wide${parts ? ` (${listed(parts, 30)})` : ""}`,
      hint: `Write auto in its place, or ${width}.`,
      option: ["layers", 0],
    };
  }
  for (let i = 1; i < last; i++) {
    if (layers[i] !== "auto") continue;
    yield {
      message: "Only the first and the last layer can be auto",
      hint: "Give this hidden layer a size.",
      option: ["layers", i],
    };
  }
  if (layers[last] !== "auto" && layers[last] !== classes.length) {
    yield {
      message: `The last layer has ${counted(layers[last], "output")}, but there are ` +
        `${counted(classes.length, "class", "classes")}: ${listed(classes.map(quoted))}`,
      hint: `Write auto in its place, or ${classes.length}.`,
      option: ["layers", last],
    };
  }
}

function* weightProblems(settings: Settings, ends: DataShape): Iterable<Problem> {
  const { initialWeights, solver, precision } = settings;
  const sizes = layerSizes(settings, ends);
  const count = weightCount(sizes.map((size) => size ?? 1));
  const shape = sizes.map((size) => size ?? "auto").join("-");
  const bytes = count * WEIGHT_COPIES[solver] * (solver === "adam" && precision === "f32" ? 4 : 8);
  if (bytes > MEMORY_LIMIT) {
    yield {
      message: `Layers ${shape} have ${counted(count, "weight")}, for which ${solver} needs ` +
        `${byteSize(bytes)}, but one fit can use ${byteSize(MEMORY_LIMIT)}`,
      hint: `Use smaller layers${solver === "lbfgs" ? ", or solver adam, which needs less" : ""}.`,
      option: ["layers"],
    };
  }
  if (!initialWeights) return;
  const option = ["initialWeights"];
  if (settings.encoding !== "none" || settings.ensemble > 1) {
    const message = "initialWeights describe one network on the features as they are";
    yield { message, hint: "Remove them, or set encoding to none and ensemble to 1.", option };
  } else if (sizes[0] !== undefined && initialWeights.length !== count) {
    yield {
      message: `initialWeights has ${counted(initialWeights.length, "number")}, but layers ` +
        `${shape} have ${counted(count, "weight")}`,
      hint: "Give each layer's weights, input by input, and then its biases.",
      option,
    };
  }
}

function* classWeightProblems(
  { classWeights }: Settings,
  { classes }: DataShape,
): Iterable<Problem> {
  if (typeof classWeights !== "object") return;
  const names = classes.map(String);
  for (const name of Object.keys(classWeights)) {
    if (names.includes(name)) continue;
    const message = `There is no class ${quoted(name)}`;
    yield { message, hint: suggestName(name, names), option: ["classWeights", name] };
  }
}

/** Everything that stands in the way of fitting these settings to this data. */
export function validateSettings(settings: Settings, ends: DataShape): Problem[] {
  if (settings.layers.length === 0) {
    const hint = "Add layers: [auto, 16, auto] for one hidden layer of 16, or preset: strong.";
    return [{ message: "mlp needs layers or a preset", hint }];
  }
  const ofLayers = [...layerProblems(settings, ends)];
  return [
    ...(ofLayers.length > 0 ? ofLayers : weightProblems(settings, ends)),
    ...classWeightProblems(settings, ends),
  ];
}
