/** For random pipelines, a saved model predicts what the fitted pipeline did. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { localEngine } from "@perspec/local";
import { decodeModel, encodeModel } from "@perspec/runtime";
import { openExperiment } from "./host.ts";
import { toSavedModel } from "./load_model.ts";
import { columnOption, defineStage, numberColumn, seededRandom, withFields, z } from "./mod.ts";

const random = seededRandom(1, "rows");
const ROWS = Array.from({ length: 60 }, (_, i) => ({
  a: random() * 10,
  b: Math.floor(random() * 5),
  gaps: i % 7 === 0 ? null : random(),
  rate: 1 + random(),
  group: "pqr"[Math.floor(random() * 3)],
  y: random() < 0.5 ? "no" : "yes",
}));

const stage = (name, hooks, options = {}) =>
  defineStage({ name, description: "", options: z.strictObject(options), ...hooks });
const mapped = (table, name, map) => table.with(name, numberColumn(table.numbers(name).map(map)));
const column = { column: columnOption() };

/** Most declare less than they do, as plugins written in a hurry would. */
const PLUGINS = [
  stage("convert", {
    transform: (table) => mapped(table, "a", (x, row) => x * table.cell(row, "rate")),
  }),
  stage("shiftBy", {
    transform: (table, _, { column }) =>
      mapped(table, "b", (x, row) => x + table.cell(row, column)),
  }, column),
  stage("centre", {
    fit: (table, { column }) => table.numbers(column).reduce((sum, x) => sum + x) / table.rows,
    transform: (table, mean, { column }) => mapped(table, column, (x) => x - mean),
  }, column),
  stage("squareAll", {
    transform: (table) =>
      table.names.filter((name) => table.column(name).type === "number")
        .reduce((result, name) => mapped(result, name, (x) => x * x / 10), table),
  }),
  stage("addRatio", {
    schema: (input) => withFields(input, { name: "ratio", type: "number" }),
    transform: (table) =>
      table.with(
        "ratio",
        numberColumn(table.numbers("a").map((x, i) => x / table.cell(i, "rate"))),
      ),
  }),
  stage("scaleByShare", {
    usesLabel: true,
    fit: (table, _, { label }) => [...label.labels].filter(Boolean).length / table.rows,
    transform: (table, share) => mapped(table, "a", (x) => x * share),
    transformTraining: (table, share) => mapped(table, "a", (x) => x * share + 0.01),
  }),
];

const ON_COLUMNS = [
  ...["convert", "squareAll", "addRatio", "scaleByShare"],
  { shiftBy: { column: "rate" } },
  { centre: { column: "a" } },
  { centre: { column: "rate" } },
  { derive: { as: "a", expr: "a + log1p(abs(b))" } },
  { derive: { as: "extra", expr: "CASE WHEN a > 4 THEN rate ELSE 0 END" } },
  { bucketize: { columns: ["b"], numBuckets: 3, handleInvalid: "keep" } },
  { balance: { method: "oversample" } },
];
const ENCODERS = [
  { oneHot: { columns: ["group"] } },
  { index: { columns: ["group"] } },
  { targetEncode: { columns: ["group"] } },
];
const ON_VECTORS = ["standardScale", "minMaxScale", "normalize", { pca: { k: 1 } }];
const MODELS = ["logisticRegression", "decisionTree", { mlp: { layers: ["auto", 3, "auto"] } }];

const experiments = fc.record({
  prepare: fc.subarray(["convert", { derive: { as: "rate", expr: "rate * 2" } }]),
  first: fc.shuffledSubarray(ON_COLUMNS, { maxLength: 5 }),
  encoder: fc.constantFrom(...ENCODERS),
  columns: fc.oneof(fc.constant("all"), fc.subarray(["a", "b", "gaps", "group"], { minLength: 1 })),
  last: fc.shuffledSubarray(ON_VECTORS, { maxLength: 2 }),
  model: fc.constantFrom(...MODELS),
}).map(({ prepare, first, encoder, columns, last, model }) => ({
  data: ROWS,
  label: "y",
  plugins: PLUGINS,
  prepare,
  stages: [
    { impute: { columns: ["gaps"] } },
    ...first,
    encoder,
    { assemble: { columns } },
    ...last,
  ],
  model,
}));

Deno.test("a saved model gives the probabilities that its run gave the test rows", async () => {
  const property = fc.asyncProperty(experiments, async (experiment) => {
    const loaded = await openExperiment(experiment);
    const measurements = await localEngine().run(loaded, { keepsModels: true });
    const file = encodeModel(measurements.pipelines[0].model());
    const saved = await toSavedModel(decodeModel(file), loaded.registry);
    const [, ...lines] = [...measurements.predictions()].join("").trim().split("\n");
    assert.ok(lines.length > 5);
    for (const [row, , label, ...probabilities] of lines.map((line) => line.split(","))) {
      const { y: _, ...unlabelled } = ROWS[row];
      const answer = saved.predict(unlabelled);
      assert.deepEqual([answer.label, ...saved.classes.map((k) => `${answer.probabilities[k]}`)], [
        label,
        ...probabilities,
      ]);
    }
  });
  await fc.assert(property, { seed: 13, numRuns: 80 });
});
