import assert from "node:assert/strict";
import { join } from "node:path";
import { loadModel, train } from "perspec";
import { csvOf, csvRows, dataset, Folder, ROOT, spec } from "../testing/command.ts";

const rowOf = (i) => ({
  id: `n${i}`,
  zip: ["007", "07", "N1"][i % 3],
  age: 20 + i % 17,
  y: i % 17 > 8 ? 1 : -1,
});
const lines = (names, rows) =>
  csvOf(names.join(), rows.length, (i) => names.map((name) => rows[i][name]).join());
const ROWS = Array.from({ length: 60 }, (_, i) => rowOf(i));

function withExperiment(model = "{ mlp: { layers: [auto, 3, auto], maxIter: 20 } }") {
  return new Folder({
    "data.csv": lines(["id", "zip", "age", "y"], ROWS),
    "e.yaml": `
      data: data.csv
      label: y
      stages:
        - dropMissing
        - index: { columns: text }
        - oneHot: { columns: [zip] }
        - assemble: { columns: [zip, age] }
        - standardScale: { withMean: true }
      model: ${model}
      evaluate: training`,
  });
}

for (
  const model of [
    "{ mlp: { layers: [auto, 3, auto], maxIter: 20 } }",
    "{ mlp: { preset: strong, epochs: 3 } }",
    "perceptron",
  ]
) {
  Deno.test(`saved, then loaded in a new process, the same bits: ${model}`, async () => {
    using folder = withExperiment(model);
    const trained = await train(join(folder.path, "e.yaml"));
    await trained.save(join(folder.path, "m.json"));
    const loaded = await loadModel(join(folder.path, "m.json"));
    const batch = csvRows(await folder.output("predict", "m.json", "data.csv"));
    assert.equal(batch.length, ROWS.length);
    ROWS.forEach((row, i) => {
      const probabilities = { "-1": +batch[i]["probability_-1"], 1: +batch[i].probability_1 };
      assert.deepEqual(trained.predict(row), { label: +batch[i].prediction, probabilities });
      assert.deepEqual(loaded.predict(row), trained.predict(row));
    });
  });
}

Deno.test("rows that a stage leaves out are counted, and the others keep their numbers", async () => {
  using folder = withExperiment();
  await folder.output("train", "e.yaml", "--out=m.json");
  folder.write("new.csv", "age,zip,y\n30,07,1\n,07,1\n31,N1,\n");
  const { out, err } = await folder.perspec("predict", "m.json", "new.csv");
  assert.deepEqual(csvRows(out).map(({ row, label }) => [row, label]), [["0", "1"], ["2", ""]]);
  assert.match(err, /1 row.*dropMissing/);
});

Deno.test("a failure leaves the earlier model and predictions whole", async () => {
  using folder = withExperiment();
  await folder.output("train", "e.yaml", "--out=m.json");
  await folder.output("predict", "m.json", "data.csv", "--out=p.csv");
  const before = [folder.read("m.json"), folder.read("p.csv")];
  folder.write("data.csv", "id,zip,age,y\na,new,30,1\n");
  await folder.error("train", "e.yaml", "--out=m.json");
  await folder.error("predict", "m.json", "data.csv", "--out=p.csv");
  assert.deepEqual([folder.read("m.json"), folder.read("p.csv")], before);
  assert.deepEqual(folder.list(), ["data.csv", "e.yaml", "m.json", "p.csv"]);
});

Deno.test("a stage that cannot be exported is named before anything is written", async () => {
  using folder = new Folder();
  await folder.output("train", spec("plugins/binned"), "--out=m.json");
  assert.match(await folder.error("export", "m.json", "--onnx=m.onnx"), /quantileBins/);
  assert.deepEqual(folder.list(), ["m.json"]);
});

Deno.test("a large file is scored in batches, every row once", async () => {
  using folder = new Folder();
  await folder.output("train", spec("bank-marketing"), "--set=model.mlp.maxIter=3", "--out=m.json");
  const rows = csvRows(await folder.output("predict", "m.json", dataset("bank-full.csv")));
  assert.ok(rows.length === 45211 && rows.every(({ row }, i) => +row === i));
  assert.equal(rows.filter(({ label }) => label === "yes").length, 5289);
});

Deno.test("predict prints each warning and note once, with the counts of all batches", async () => {
  using folder = withExperiment();
  await folder.output("train", "e.yaml", "--out=m.json");
  const filler = `07;30;${"x".repeat(100)}\n`.repeat(60_000);
  folder.write("new.csv", `zip;age;note\n07;1.234;x\n\n${filler}\n07;31;x\n`);
  const { code, err } = await folder.perspec("predict", "m.json", "new.csv", "--out=p.csv");
  assert.equal(code, 0, err);
  assert.deepEqual(err.match(/Skipped \d+ blank/g), ["Skipped 2 blank"]);
  assert.match(err, /new\.csv:2:4: warning: "1\.234"/);
});

Deno.test("an output is not given the name of another format", async () => {
  using folder = withExperiment();
  await folder.output("train", "e.yaml", "--out=m.json");
  assert.match(await folder.error("predict", "m.json", "data.csv", "--out=p.xlsx"), /writes CSV/);
  assert.match(await folder.error("init", "data.csv", "--label=y", "--out=e.ts"), /writes YAML/);
});

Deno.test("a model's stage may come from the TypeScript experiment that holds it", async () => {
  using folder = new Folder({ "new.csv": "x,y\n0.5,1\n" });
  const spirals = join(ROOT, "specs/spirals.ts");
  await folder.output("train", spirals, "--model=waves, depth 1", "--out=m.json");
  assert.match(await folder.error("predict", "m.json", "new.csv"), /plugin "spirals.ts"/);
  assert.match(await folder.output("predict", "m.json", "new.csv", "--plugin", spirals), /^0,/m);
});
