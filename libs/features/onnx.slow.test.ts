import assert from "node:assert/strict";
import { builtInRegistry } from "@perspec/api/host";
import { checkOnnx, drawTable, hasOnnxRuntime, trainOn } from "@perspec/onnx/testing";

const registry = await builtInRegistry();
const [training, table] = [drawTable(60), drawTable(300, { invalid: true })];
const model = ["mlp", { layers: ["auto", "auto"], maxIter: 1 }];
const assemble = (...columns) => ["assemble", { columns }];

/** Runs each list of stages in ONNX Runtime, and returns how many rows each left unanswered. */
async function unanswered(pipelines, label = "y") {
  const cases = [];
  for (const stages of pipelines) {
    const trained = await trainOn(registry, training, { stages, model, label });
    cases.push({ trained, table, title: JSON.stringify(stages) });
  }
  return (await checkOnnx(registry, cases)).map((outcome) => outcome.unanswered);
}

const test = (name, fn) => Deno.test({ name, ignore: !hasOnnxRuntime, fn });

test("categories, with each handleInvalid and with pooling", async () => {
  const pipelines = [{}, { maxCategories: 1 }, { minCount: 1000 }].flatMap((pooling) =>
    ["keep", "skip", "error"].map((handleInvalid) => [
      ["index", { columns: ["size", "job"], as: ["size", "rank"], handleInvalid, ...pooling }],
      ["oneHot", { columns: ["job", "code", "loan"], handleInvalid, ...pooling }],
      ["oneHot", { columns: ["size"], dropLast: false }],
      assemble("job", "code", "size", "loan", "rank"),
    ])
  );
  const [kept, skipped, rejected, , skippedWithPooling] = await unanswered(pipelines);
  assert.ok(kept === 0 && skipped === rejected && skippedWithPooling < skipped);
});

test("missing values, columns and vectors", async () => {
  await unanswered([[
    ["dropMissing", { columns: ["size", "v", "y"] }],
    ["drop", { columns: ["size"] }],
    ["impute", { columns: ["age"] }],
    ["impute", { columns: ["job", "loan"], strategy: "mode" }],
    ["impute", { columns: ["code"], strategy: "median", as: "filled" }],
    ["select", { columns: ["job", "loan", "age", "v", "filled"] }],
    ["oneHot", { columns: ["job"], handleInvalid: "keep" }],
    ["pca", { column: "job", k: 2 }],
    ["standardScale", { column: "v", as: "w" }],
    assemble("job", "filled", "loan", "age", "w", "age"),
    ["standardScale", { withMean: true, withStd: false }],
  ], [
    ["impute", { columns: ["age", "code"], value: -5, infinite: true, indicator: true }],
    ["impute", { columns: ["job"], value: "", indicator: true }],
    ["index", { columns: ["job"], handleInvalid: "keep" }],
    assemble("age", "code", "job", "age_missing", "code_missing", "job_missing"),
  ], [
    ["dropMissing", { columns: ["age", "job"], infinite: true }],
    assemble("loan"),
  ]]);
});
