import assert from "node:assert/strict";
import { defineStage, run, seededRandom, train, z } from "perspec";
import { scratch } from "@perspec/api/testing";

function rowsOf(count, seed, labelOf) {
  const random = seededRandom(seed, "rows");
  return Array.from({ length: count }, () => {
    const [a, b, c] = [random(), random(), random()];
    return { a, b, c, label: labelOf(a, b, random()) ? "yes" : "no" };
  });
}

const STAGES = [{ assemble: { columns: ["a", "b", "c"] } }];
const DEPTH = "model.decisionTree.maxDepth";

Deno.test("tune finds the depth that the data needs, in each run and in train", async () => {
  const data = rowsOf(400, 1, (a, b) => a > 0.3 && b > 0.3);
  const experiment = {
    data,
    stages: STAGES,
    model: "decisionTree",
    tune: { grid: { [DEPTH]: [0, 1, 2] } },
  };
  const { models: [{ runs }] } = await run({ ...experiment, evaluate: { kfold: { k: 3 } } });
  assert.deepEqual(runs.map(({ tuned }) => tuned), Array(3).fill({ [DEPTH]: 2 }));
  const model = await train(experiment);
  const answers = [[0.9, 0.9], [0.9, 0.1], [0.1, 0.9]].map(([a, b]) =>
    model.predict({ a, b, c: 0 })
  );
  assert.deepEqual(answers.map(({ label }) => label), ["yes", "no", "no"]);
});

Deno.test("on pure noise, a tuned model beats the baseline no more often than chance", async () => {
  const grid = { [DEPTH]: [1, 2, 4, 8], "model.decisionTree.maxBins": [4, 8, 32] };
  const results = [];
  for (let seed = 0; seed < 40; seed++) {
    const data = rowsOf(80, seed, (_a, _b, noise) => noise < 0.5);
    const evaluate = { kfold: { k: 4, seed, stratify: true } };
    const experiment = { data, stages: STAGES, model: "decisionTree", evaluate, tune: { grid } };
    results.push((await run({ ...experiment, metrics: ["balancedAccuracy"] })).models[0]);
  }
  // A two-sided test at 5% says "better" once in 40, and four times with a chance under 2%.
  assert.ok(results.filter(({ versusBaseline }) => versusBaseline.outcome === "better").length < 4);
  // The standard error of this mean is 0.01. Choosing by the test rows would give about 0.6.
  const mean = results.reduce((sum, { summary }) => sum + summary.balancedAccuracy.mean, 0) / 40;
  assert.ok(Math.abs(mean - 0.5) < 0.03, `${mean}`);
});

Deno.test("a stage that the grid does not touch is fitted once a fold, and sees no test row", async () => {
  const fits = [];
  const spy = defineStage({
    name: "spy",
    description: "",
    options: z.strictObject({}),
    fit: (table) => void fits.push(new Set(table.rowIds)),
    transform: (table) => table,
  });
  const { models: [{ runs: [{ trainRows }] }] } = await run({
    data: rowsOf(90, 2, (a) => a > 0.5),
    plugins: [spy],
    stages: ["spy", ...STAGES],
    model: "decisionTree",
    tune: { grid: { [DEPTH]: [1, 2, 3, 4, 5] } },
  });
  assert.deepEqual([fits.length, fits[3].size], [4, trainRows]);
  assert.ok(fits.every((rows) => rows.isSubsetOf(fits[3])));
});

const RARE_CLASS = { data: rowsOf(600, 3, (a, _, noise) => noise < 0.3 * a ** 3), stages: STAGES };

Deno.test("a chosen threshold finds a rare class", async () => {
  const experiment = { ...RARE_CLASS, model: "logisticRegression", metrics: ["balancedAccuracy"] };
  const score = async (changes) =>
    (await run({ ...experiment, ...changes })).models[0].summary.balancedAccuracy.mean;
  assert.ok(await score() < 0.55);
  assert.ok(await score({ threshold: { metric: "balancedAccuracy" } }) > 0.65);
});

Deno.test("train with the model best saves the winner, unless a model has that name", async () => {
  using folder = scratch();
  async function savedName(stump) {
    const models = { [stump]: { decisionTree: { maxDepth: 0 } }, line: "logisticRegression" };
    const model = await train({ ...RARE_CLASS, models, metrics: ["rocAuc"] }, { model: "best" });
    await model.save(folder.file("m.json"));
    return JSON.parse(folder.read("m.json")).content.model.name;
  }
  assert.equal(await savedName("stump"), "logisticRegression");
  assert.equal(await savedName("best"), "decisionTree");
});
