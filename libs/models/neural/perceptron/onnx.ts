import type { OnnxGraph } from "@perspec/plugin";
import type { PerceptronState } from "./units.ts";

/** The probabilities of a perceptron: 1 for the class of the largest margin. */
export function convertPerceptron(
  graph: OnnxGraph,
  features: string,
  { units, positive }: PerceptronState,
): string {
  const classCount = Math.max(units.length, 2);
  // ArgMax takes the first of equals, so the class that wins ties goes first.
  const order = [positive, ...[...Array(classCount).keys()].filter((k) => k !== positive)];
  const candidates = units.length > 1
    ? order.map((k) => units[k])
    : [units[0], { weights: units[0].weights.map(() => 0), bias: 0 }];
  const margins = graph.project(
    features,
    candidates.map(({ weights }) => weights),
    candidates.map(({ bias }) => bias),
  );
  graph.requireFinite(margins);
  const winner = graph.add("Gather", [
    graph.integers(order),
    graph.add("ArgMax", [margins], { axis: 1 }),
  ]);
  return graph.oneHot(winner, classCount);
}
