// What a YAML file cannot do: compute the data, define a stage in place, and generate the models.
// Two spirals wind round each other. What helps a network more to tell them apart: a second hidden
// layer, or the sines and cosines of the coordinates?
import { columnsOption, defineExperiment, defineStage, denseColumn, withFields, z } from "perspec";

const TURNS = 2;
const POINTS = 400;

const rows = [1, -1].flatMap((side) =>
  Array.from({ length: POINTS }, (_, i) => {
    const radius = (i + 1) / POINTS;
    const angle = 2 * Math.PI * TURNS * radius;
    return {
      x: 3 * side * radius * Math.cos(angle),
      y: 3 * side * radius * Math.sin(angle),
      arm: side > 0 ? "first" : "second",
    };
  })
);

const waves = defineStage({
  name: "waves",
  description: "Makes a vector of each column with its sine and cosine.",
  options: z.strictObject({
    columns: columnsOption({ types: ["number"] }),
    frequency: z.number().positive().describe("Radians per unit."),
  }),
  schema: (input, { columns }) =>
    withFields(input, { name: "waves", type: "vector", width: 3 * columns.length }),
  transform(table, _, { columns, frequency }) {
    const values = columns.map((name) => table.numbers(name));
    const wave = (x: number) => [x, Math.sin(frequency * x), Math.cos(frequency * x)];
    const vectors = Array.from(table.rowIds, (_, row) => values.flatMap((xs) => wave(xs[row])));
    return table.with("waves", denseColumn(vectors, 3 * columns.length));
  },
});

const networks = ["plain", "waves"].flatMap((features) =>
  [1, 2].map((depth) => {
    const layers = ["auto", ...Array<number>(depth).fill(12), "auto"] as const;
    const mlp = { features, layers, activation: "tanh", maxIter: 200 } as const;
    return [`${features}, depth ${depth}`, { mlp }] as const;
  })
);

export default defineExperiment({
  plugins: [waves],
  data: rows,
  label: "arm",
  stages: [
    { assemble: { columns: ["x", "y"], as: "plain" } },
    { waves: { columns: ["x", "y"], frequency: 3 } },
  ],
  models: Object.fromEntries(networks),
  evaluate: { kfold: { k: 5, stratify: true } },
});
