import assert from "node:assert/strict";
import { csvOf, csvRows, Folder, spec } from "../testing/command.ts";

const codes = ({ warnings }) => warnings.map(({ code }) => code);

Deno.test("seed 0 twice gives the same result, and run 17 comes out alone by its seed", async () => {
  using folder = new Folder();
  const iris = (seed, repeat) =>
    folder.result(
      spec("multiclass"),
      `--set=evaluate.holdout={ seed: ${seed}, repeat: ${repeat} }`,
    );
  const all = await iris(0, 20);
  assert.deepEqual(await iris(0, 20), all);
  assert.deepEqual((await iris(17, 1)).models[0].runs, [all.models[0].runs[17]]);
});

Deno.test("a stage learns from the training rows alone", async () => {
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

  folder.write("test.csv", "y,x\nb,1\nc,2\n");
  assert.match(await folder.error("run", "e.yaml"), /test\.csv:3:1: .*"c"/);
  folder.write("test.csv", "y,z\nb,1\n");
  assert.match(await folder.error("run", "e.yaml"), /test\.csv.*"x"/);
});

Deno.test("unscaled inputs get warnings for the scale and for the outcome", async () => {
  using folder = new Folder({
    "data.csv": csvOf("income,y", 40, (i) => `${50000 + i * 1000},${i < 25 ? "no" : "yes"}`),
    "e.yaml": `
      data: data.csv
      label: y
      stages: [{ assemble: { columns: [income] } }]
      model: { mlp: { layers: [auto, 3, auto], seed: 1 } }
      evaluate: { holdout: { repeat: 5 } }`,
  });
  const found = codes(await folder.result("e.yaml"));
  assert.ok(found.includes("unscaled-inputs"), found.join());
  assert.ok(found.some((code) => /baseline|one-class/.test(code)), found.join());
});

const SIGNAL_AND_NOISE = {
  "data.csv": csvOf(
    "noise,unused,side,y",
    200,
    (i) => `${i * 37 % 11},${i},${i % 2 ? "left" : "right"},${i % 2}`,
  ),
  "e.yaml": `
    data: data.csv
    label: y
    stages: [{ oneHot: { columns: [side] } }, { assemble: { columns: [noise, side] } }]
    model: { mlp: { layers: [auto, auto] } }
    evaluate: { kfold: { k: 4, stratify: true } }`,
};

Deno.test("importance is by original column", async () => {
  using folder = new Folder(SIGNAL_AND_NOISE);
  const { models: [{ importance }] } = await folder.result("e.yaml", "--set=importance=true");
  assert.deepEqual(importance.map(({ column }) => column), ["side", "noise"]);
  assert.ok(importance[0].mean > 0.4 && importance[1].mean === 0);
});

Deno.test("a sweep's entries run on the same splits as each would alone", async () => {
  using folder = new Folder(SIGNAL_AND_NOISE);
  const alone = await folder.result("e.yaml", "--set=model.mlp.maxIter=3");
  folder.write("e.yaml", `${folder.read("e.yaml")}\n    sweep: { model.mlp.maxIter: [1, 3] }`);
  const swept = await folder.result("e.yaml", "--workers=2");
  assert.deepEqual(swept.models[1].runs, alone.models[0].runs);
  assert.ok(swept.warnings.some(({ message }) => /optimistic/.test(message)));
  assert.match(await folder.error("train", "e.yaml", "--out=m.json"), /--model/);
  await folder.output("train", "e.yaml", "--out=m.json", "--model", swept.best);
});
