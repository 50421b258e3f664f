import type { TrainedModel } from "@perspec/runtime";
import type { Graph } from "./graph.ts";
import type { Port } from "./protobuf.ts";

export const OUTPUTS = ["label", "probabilities"] as const;

/** An input has its column's name, unless ONNX cannot take that: it is empty, or an output's. */
export function inputPorts({ inputs }: TrainedModel): Port[] {
  const unusable = new Set(["", ...OUTPUTS]);
  const taken = new Set([...unusable, ...inputs.map(({ name }) => name)]);
  return inputs.map(({ name: column, type, width = 1 }) => {
    let name = column;
    while (unusable.has(column) && taken.has(name)) name += "_";
    return { name, type: type === "text" ? "string" : "double", shape: [width] };
  });
}

/** Each row's class, rows × 1, by the rule of `predictedClasses`. */
function predictedClass(graph: Graph, probabilities: string, trained: TrainedModel): string {
  const { threshold, label: { positive } } = trained;
  if (threshold === undefined) return graph.add("ArgMax", [probabilities], { axis: 1 });
  const above = graph.add("Greater", [
    graph.pick(probabilities, [positive]),
    graph.doubles([threshold]),
  ]);
  return graph.add("Where", [above, graph.integers([positive]), graph.integers([1 - positive])]);
}

/** Adds the outputs. A rejected row's label is missing, and so are its probabilities. */
export function addOutputs(graph: Graph, probabilities: string, trained: TrainedModel): Port[] {
  const { classes } = trained.label;
  const [labelName, probabilitiesName] = OUTPUTS;
  graph.requireFinite(probabilities);
  const operands = [graph.rejected, graph.doubles([NaN]), probabilities];
  graph.addNode({ operator: "Where", operands }, [probabilitiesName]);

  const missing = typeof classes[0] === "string" ? graph.missingText : NaN;
  const labels = graph.constant([...classes, missing]);
  const chosen = graph.add("Where", [
    graph.rejected,
    graph.integers([classes.length]),
    predictedClass(graph, probabilities, trained),
  ]);
  const indices = graph.add("Squeeze", [chosen, graph.integers([1])]);
  graph.addNode({ operator: "Gather", operands: [labels, indices] }, [labelName]);
  return [
    { name: labelName, type: labels.type, shape: [] },
    { name: probabilitiesName, type: "double", shape: [classes.length] },
  ];
}
