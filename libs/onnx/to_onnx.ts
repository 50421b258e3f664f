import { type Problem, quoted, UserError } from "@perspec/diagnostics";
import type { ImputeState, IndexState } from "@perspec/features";
import { type Label, modelLookup, type Registry } from "@perspec/plugin";
import type { FittedCall, TrainedModel } from "@perspec/runtime";
import { constantOf, doubles, Graph, integers } from "./graph.ts";
import { encodeModel, type Port } from "./protobuf.ts";
import { type Columns, type Convert, STAGE_CONVERTERS } from "./stages.ts";

const OUTPUTS = ["label", "probabilities"] as const;

// A saved model's options and state are untyped data; its name says which type they have.
const STAGES = new Map<string, Convert<never, never>>(Object.entries(STAGE_CONVERTERS));

function obstacles(
  kind: string,
  calls: readonly FittedCall[],
  converters: ReadonlyMap<string, unknown>,
): Problem[] {
  return calls.filter(({ name, plugin }) => plugin !== undefined || !converters.has(name))
    .map(({ name, plugin }) => ({
      message: `The ${kind} ${quoted(name)}${
        plugin === undefined ? "" : ` from the plugin ${quoted(plugin)}`
      } cannot be exported to ONNX`,
      hint: `Train without it, or score with perspec predict. These can be: ${
        [...converters.keys()].join(", ")
      }.`,
    }));
}

/** ONNX has no missing string. This is the empty one, unless that is a value that the model knows. */
function missingTextFor({ stages, label }: TrainedModel): string {
  const known = new Set<unknown>(label.classes);
  for (const { state } of stages) {
    const { categories = [], fills = [] } = (state ?? {}) as Partial<IndexState & ImputeState>;
    for (const value of [...categories.flat(), ...fills]) known.add(value);
  }
  let marker = "";
  while (known.has(marker)) marker = `<${marker || "missing"}>`;
  return marker;
}

/** An input has its column's name, unless ONNX cannot take that: it is empty, or an output's. */
function inputPorts({ inputs }: TrainedModel): Port[] {
  const unusable = new Set(["", ...OUTPUTS]);
  const taken = new Set([...unusable, ...inputs.map(({ name }) => name)]);
  return inputs.map(({ name: column, type, width = 1 }) => {
    let name = column;
    while (unusable.has(column) && taken.has(name)) name += "_";
    return { name, type: type === "text" ? "string" : "double", shape: [width] };
  });
}

/** Adds the outputs. A rejected row's label is missing, and so are its probabilities. */
function answer(graph: Graph, probabilities: string, classes: readonly Label[]): Port[] {
  const [labelName, probabilitiesName] = OUTPUTS;
  graph.requireFinite(probabilities);
  graph.addAs(probabilitiesName, "Where", [graph.rejected, doubles([NaN]), probabilities]);

  const labels = constantOf([...classes, typeof classes[0] === "string" ? graph.missingText : NaN]);
  const best = graph.add("ArgMax", [probabilities], { axis: 1 });
  const chosen = graph.add("Where", [graph.rejected, integers([classes.length]), best]);
  graph.addAs(labelName, "Gather", [labels, graph.add("Squeeze", [chosen, integers([1])])]);
  return [
    { name: labelName, type: labels.type, shape: [] },
    { name: probabilitiesName, type: "double", shape: [classes.length] },
  ];
}

/**
 * A trained model, stages and all, as the bytes of a `.onnx` file. It has one input for each raw
 * column, and the outputs `label` and `probabilities`. What cannot be exported is a `UserError`.
 */
export function toOnnx(trained: TrainedModel, registry: Registry): Uint8Array {
  const MODELS = new Map(registry.all("model").map((model) => [model.name, model]));
  const { stages, model, label: { classes } } = trained;
  const problems = [...obstacles("stage", stages, STAGES), ...obstacles("model", [model], MODELS)];
  if (problems.length > 0) throw new UserError(problems);

  const inputs = inputPorts(trained);
  const graph = new Graph([...inputs.map(({ name }) => name), ...OUTPUTS], missingTextFor(trained));
  const columns: Columns = new Map(
    trained.inputs.map(({ name, type }, i) => [name, { type, tensor: inputs[i].name }]),
  );
  for (const { name, options, state } of stages) {
    STAGES.get(name)!(graph, columns, options as never, state as never);
  }
  const features = columns.get(trained.features)!.tensor;
  graph.requireFinite(features);
  const probabilities = MODELS.get(model.name)!.toOnnx!(
    graph,
    features,
    model.state,
    modelLookup(registry),
  );
  const outputs = answer(graph, probabilities, classes);

  return encodeModel({
    name: trained.name || "model",
    inputs,
    outputs,
    nodes: graph.nodes,
    constants: graph.constants,
    metadata: { classes: JSON.stringify(classes), missing_text: graph.missingText },
  });
}
