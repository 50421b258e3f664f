/** Each command from end to end. `serve` has a file of its own. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadModel, seededRandom, train } from "perspec";
import { assertClose, csvOf, csvRows, Folder, ROOT, spec } from "../testing/command.ts";

function withExperiment(...lines) {
  const random = seededRandom(3, "rows");
  return new Folder({
    "d.csv": csvOf("a,b,label", 600, () => {
      const [a, b] = [random(), random()];
      return [a, b, random() < 0.3 * a ** 3 ? "yes" : "no"];
    }),
    "e.yaml": ["data: d.csv", "stages:", "  - assemble: [a, b]", ...lines].join("\n"),
  });
}

Deno.test("run shows a test file's rows as the model saw them, and writes their numbers", async () => {
  using folder = new Folder({
    "train.csv": "x,y\n1,a\n2,a\n3,b\n",
    "test.csv": "y,x\nb,1000\n",
    "e.yaml": `
      data: train.csv
      label: y
      stages: [{ assemble: { columns: [x] } }, { standardScale: { withMean: true } }]
      model: perceptron
      evaluate: { testFile: test.csv }`,
  });
  assert.match(await folder.output("run", "e.yaml", "--out=out"), /\[998\]/);
  assert.deepEqual(csvRows(folder.read("out/predictions.csv")).map(({ row }) => row), ["0"]);
  assert.equal(JSON.parse(folder.read("out/timings.json")).models[0].name, "perceptron");
});

Deno.test("run --save-model saves the model that it scored, with the threshold that it chose", async () => {
  using folder = withExperiment("model: logisticRegression");
  const threshold = "--set=threshold={ metric: balancedAccuracy }";
  const result = await folder.result("e.yaml", threshold, "--out=out", "--save-model=m.json");
  const [{ threshold: chosen }] = result.models[0].runs;
  assert.equal((await loadModel(folder.file("m.json"))).threshold, chosen);
  const all = csvRows(await folder.output("predict", "m.json", "d.csv"));
  for (const row of all) assert.equal(row.prediction, +row.probability_yes > chosen ? "yes" : "no");
  for (const row of csvRows(folder.read("out/predictions.csv"))) {
    assert.deepEqual(all[row.row], row);
  }
});

Deno.test("run and predict number rows alike where prepare leaves some out", async () => {
  using folder = new Folder();
  const result = await folder.result(spec("programs/tweets"), "--save-model=m.json", "--out=out");
  assert.deepEqual([result.rows, result.classes.toSorted()], [240, [0, 1]]);
  assert.ok(result.models[0].runs[0].metrics.accuracy > 0.9);
  const tweets = join(ROOT, "specs/programs/data/tweets.csv");
  const scored = csvRows(await folder.output("predict", "m.json", tweets));
  assert.equal(scored.length, 250);
  for (const row of csvRows(folder.read("out/predictions.csv"))) {
    assert.equal(scored[row.row].probability_1, row.probability_1);
  }
});

Deno.test("train --model best saves the winner", async () => {
  using folder = withExperiment(
    "models: { stump: { decisionTree: { maxDepth: 0 } }, line: logisticRegression }",
    "metrics: [rocAuc]",
  );
  await folder.output("train", "e.yaml", "--model=best", "--out=m.json");
  assert.equal(JSON.parse(folder.read("m.json")).content.model.name, "logisticRegression");
});

Deno.test("predict reads a file as the model's training data was read", async () => {
  using folder = new Folder({
    "d.csv": csvOf("amount;label", 8, (i) => `${i + 1}.000;${i < 4 ? "low" : "high"}`),
    "new.csv": "amount\n1.500\n7.500\n",
  });
  const data = { path: folder.file("d.csv"), decimal: "," };
  const model = await train({ data, stages: [{ assemble: "all" }], model: "decisionTree" });
  await model.save(folder.file("m.json"));
  const rows = csvRows(await folder.output("predict", "m.json", "new.csv"));
  assert.deepEqual(rows.map(({ prediction }) => prediction), ["low", "high"]);
});

Deno.test("check prints what auto expands to, and a warning with its line", async () => {
  using folder = withExperiment("model: auto");
  folder.write(
    "e.yaml",
    folder.read("e.yaml").replace("  -", "  - impute: { columns: [a], as: b }\n  -"),
  );
  const { code, out, err } = await folder.perspec("check", "e.yaml");
  assert.equal(code, 0, err);
  assert.match(out, /5 fits[^]*preset: strong[^]*boostedTrees/);
  assert.match(err, /^e\.yaml:3:\d+: warning: .*"b"/m);
});

Deno.test("check takes initialWeights from a model file whose name looks like a number", async () => {
  using folder = withExperiment("model: { mlp: { layers: [2, 3, 2], maxIter: 10 } }");
  await folder.output("train", "e.yaml", "--out=123");
  assert.match(
    await folder.output("check", "e.yaml", "--set=model.mlp.initialWeights=123"),
    /starts from the weights in "123"/,
  );
});

Deno.test("init finds the sheet with the label, and writes an experiment that passes check", async () => {
  using folder = Folder.copyOf("cases/sheet-without-label");
  await folder.output("init", "d.xlsx", "--label=churn", "--out=e.yaml");
  assert.match(folder.read("e.yaml"), /# 100 rows/);
  assert.match(await folder.output("check", "e.yaml"), /100 rows/);
});

Deno.test("inspect warns of labels that differ by a trailing dot", async () => {
  using folder = new Folder();
  const file = join(import.meta.dirname, "testdata/cases/label-trailing-dot.csv");
  assert.match((await folder.perspec("inspect", file)).err, /warning: .*trailing dot/);
});

Deno.test("import warns of a type that Spark did not save, and --type settles it", async () => {
  const saved = (name) => join(ROOT, "libs/interop/spark-import/testdata", name);
  const json = (name) => JSON.parse(readFileSync(saved(name), "utf8"));
  const lines = json("rows.json").map((row) => JSON.stringify(row));
  using folder = new Folder({ "rows.jsonl": lines.join("\n") });
  const command = ["import", saved("spark-4/whole-number-mean"), "--out=model.json"];
  assert.match((await folder.perspec(...command)).err, /warning: .*--type visits=integer/);
  assert.match(await folder.error(...command, "--type=visits=int"), /COLUMN=TYPE.*integer/s);
  assert.doesNotMatch((await folder.perspec(...command, "--type=visits=integer")).err, /warning/);
  const scored = csvRows(await folder.output("predict", "model.json", "rows.jsonl"));
  assertClose(
    scored.flatMap((row) => [0, 1, 2].map((k) => Number(row[`probability_${k}`]))),
    json("spark-4/whole-number-mean.json").flat(),
    1e-9,
  );
});

Deno.test("export writes an ONNX file that names the model's inputs and outputs", async () => {
  using folder = new Folder();
  const data = [1, 2, 3, 4].map((height) => ({ height, label: height > 2 }));
  const model = await train({ data, stages: [{ assemble: "all" }], model: "decisionTree" });
  await model.save(folder.file("m.json"));
  await folder.output("export", "m.json", "--onnx=m.onnx");
  for (const name of [/height/, /label/, /probabilities/]) {
    assert.match(folder.read("m.onnx"), name);
  }
});

Deno.test("stages describes a stage's options", async () => {
  using folder = new Folder();
  assert.match(await folder.output("stages", "oneHot"), /dropLast/);
});
