/** Splitting, fitting and scoring, through the public API. */
import assert from "node:assert/strict";
import { defineStage, run, train, z } from "perspec";
import { csvOf, readExperiment, scratch, spec, userError } from "@perspec/api/testing";

Deno.test("seed 0 twice gives the same result, and run 17 comes out alone by its seed", async () => {
  const iris = (seed, repeat) =>
    run({ ...readExperiment(spec("multiclass")), evaluate: { holdout: { seed, repeat } } });
  const all = await iris(0, 20);
  assert.deepEqual(await iris(0, 20), all);
  assert.deepEqual((await iris(17, 1)).models[0].runs, [all.models[0].runs[17]]);
});

function testedOn(folder, testRows, changes) {
  return run({
    data: folder.write("train.csv", "x,y\n1,a\n2,a\n3,b\n"),
    label: "y",
    stages: [{ assemble: ["x"] }],
    model: "perceptron",
    evaluate: { testFile: folder.write("test.csv", testRows) },
    ...changes,
  });
}

Deno.test("a stage learns from the training rows alone", async () => {
  using folder = scratch();
  const scaled = [];
  const spy = defineStage({
    name: "spy",
    description: "",
    options: z.strictObject({}),
    transform(table) {
      for (let row = 0; row < table.rows; row++) scaled.push(...table.cell(row, "features"));
      return table;
    },
  });
  const stages = [{ assemble: ["x"] }, { standardScale: { withMean: true } }, "spy"];
  await testedOn(folder, "y,x\nb,1000\n", { plugins: [spy], stages });
  assert.deepEqual(new Set(scaled), new Set([-1, 0, 1, 998]));
});

Deno.test("a test file may have no new class, and must have the columns", async () => {
  using folder = scratch();
  assert.match(await userError(testedOn(folder, "y,x\nb,1\nc,2\n")), /test\.csv:3:1: .*"c"/);
  assert.match(await userError(testedOn(folder, "y,z\nb,1\n")), /test\.csv.*"x"/);
});

const SIGNAL_AND_NOISE = {
  data: Array.from({ length: 200 }, (_, i) => (
    { noise: i * 37 % 11, unused: i, side: i % 2 ? "left" : "right", y: i % 2 }
  )),
  label: "y",
  stages: [{ oneHot: ["side"] }, { assemble: ["noise", "side"] }],
  model: { mlp: { layers: ["auto", "auto"] } },
  evaluate: { kfold: { k: 4, stratify: true } },
};

Deno.test("importance is by original column", async () => {
  const { models: [{ importance }] } = await run({ ...SIGNAL_AND_NOISE, importance: true });
  assert.deepEqual(importance.map(({ column }) => column), ["side", "noise"]);
  assert.ok(importance[0].mean > 0.4 && importance[1].mean === 0);
});

Deno.test("a sweep's entries run on the same splits as each would alone", async () => {
  const model = { mlp: { layers: ["auto", "auto"], maxIter: 3 } };
  const alone = await run({ ...SIGNAL_AND_NOISE, model });
  const sweep = { ...SIGNAL_AND_NOISE, sweep: { "model.mlp.maxIter": [1, 3] } };
  const swept = await run(sweep, { workers: 2 });
  assert.deepEqual(swept.models[1].runs, alone.models[0].runs);
  assert.ok(swept.warnings.some(({ message }) => /optimistic/.test(message)));
  assert.match(await userError(train(sweep)), /--model/);
  assert.deepEqual((await train(sweep, { model: swept.best })).classes, [0, 1]);
});

/** `late` begins halfway, after the first window's training rows. */
const DATED = csvOf("day,late,x,y", 60, (i) => [
  `2024-0${1 + Math.floor(i / 20)}-${10 + i % 20}`,
  i < 30 ? "" : "ab"[i % 2],
  i % 7,
  i % 2,
]);

Deno.test("a category column may be empty in an early window, where unseen values are kept", async () => {
  using folder = scratch({ "d.csv": DATED });
  const keep = { columns: ["late"], handleInvalid: "keep" };
  for (const stage of [{ oneHot: keep }, { index: keep }, { targetEncode: ["late"] }]) {
    const { models: [{ runs: [early, late] }] } = await run({
      data: folder.file("d.csv"),
      label: "y",
      stages: [stage, { assemble: ["late", "x"] }],
      model: "decisionTree",
      evaluate: { timeSplit: { column: "day", k: 2 } },
    });
    assert.ok(early.metrics.accuracy < 0.7);
    assert.equal(late.metrics.accuracy, 1);
  }
});
