import type { ModelOutput, OnnxGraph } from "@perspec/plugin";
import type { VectorColumn } from "@perspec/table";

/** The member of `auto` that gives every row the training rows' class shares, which are its state. */
export const classShares = {
  name: "classShares",

  predict({ rows }: VectorColumn, shares: readonly number[]): ModelOutput {
    const probabilities = new Float64Array(rows * shares.length);
    for (let row = 0; row < rows; row++) probabilities.set(shares, row * shares.length);
    return { probabilities };
  },

  toOnnx(graph: OnnxGraph, features: string, shares: readonly number[]): string {
    const zeroForEachRow = graph.add("Mul", [graph.pick(features, [0]), graph.doubles([0], [])]);
    return graph.add("Add", [zeroForEachRow, graph.doubles([...shares], [1, shares.length])]);
  },
};
