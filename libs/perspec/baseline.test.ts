import assert from "node:assert/strict";
import { defineMetric, run, seededRandom } from "./mod.ts";
import { assertClose } from "./testdata/scratch.ts";

const random = seededRandom(1, "baseline");
/** One row in five is positive, and `x` is noise. */
const NOISE = {
  data: Array.from({ length: 500 }, (_, i) => ({ x: random(), y: i % 5 ? "no" : "yes" })),
  label: { column: "y", positive: "yes" },
  stages: [{ assemble: { columns: ["x"] } }],
  model: "logisticRegression",
  evaluate: { kfold: { k: 5, stratify: true } },
};

const metricOf = (name, score) => defineMetric({ name, description: "", better: "lower", score });
const plugins = [
  metricOf("cost", ({ confusion: c, labels }) => (c[0][1] + 10 * c[1][0]) / labels.length),
  metricOf(
    "brier",
    ({ labels, probabilities: p }) =>
      labels.reduce((sum, y, row) => sum + (y - p[2 * row + 1]) ** 2, 0) / labels.length,
  ),
];

/** Each metric, with the answer and the score of its baseline. */
const BASELINES = [
  ["accuracy", 'always "no"', 0.8],
  [{ f1: { average: "binary" } }, 'always "yes"', 1 / 3],
  [{ recall: { average: "binary" } }, 'always "yes"', 1],
  ["balancedAccuracy", 'always "no"', 0.5],
  ["logLoss", "class shares", -0.2 * Math.log(0.2) - 0.8 * Math.log(0.8)],
  ["rocAuc", "class shares", 0.5],
  ["prAuc", "class shares", 0.2],
  ["cost", 'always "yes"', 0.8],
  ["brier", "class shares", 0.16],
];

const RESAMPLING = {
  "no resampling": [],
  undersampling: ["balance"],
  oversampling: [{ balance: { method: "oversample" } }],
};

for (const [title, stages] of Object.entries(RESAMPLING)) {
  Deno.test(`each metric's baseline is its best constant answer: ${title}`, async () => {
    const { baseline, verdict } = await run({
      ...NOISE,
      plugins,
      stages: [...stages, ...NOISE.stages],
      metrics: BASELINES.map(([metric]) => metric),
    });
    assert.deepEqual(
      Object.values(baseline.answers).map(({ description }) => description),
      BASELINES.map(([, answer]) => answer),
    );
    assertClose(
      Object.values(baseline.summary).map(({ mean }) => mean),
      BASELINES.map(([, , score]) => score),
      1e-12,
    );
    assert.doesNotMatch(verdict, /beats/);
  });
}

for (const metric of [{ f1: { average: "binary" } }, "cost"]) {
  Deno.test(`a chosen threshold does not make noise win: ${JSON.stringify(metric)}`, async () => {
    const { verdict } = await run({ ...NOISE, plugins, metrics: [metric], threshold: { metric } });
    assert.match(verdict, /cannot be told apart from the baseline of .*, which is always "yes"/);
  });
}

Deno.test("a win in macro F1 must hold against guessing too", async () => {
  const { models: [{ versusBaseline }], verdict } = await run({
    ...NOISE,
    data: NOISE.data.map(({ x }, i) => ({ x, y: i % 2 ? "no" : "yes" })),
    model: { decisionTree: { maxDepth: 12 } },
    metrics: [{ f1: { average: "macro" } }],
  });
  assert.ok(versusBaseline.difference > 0.1 && versusBaseline.p < 0.05);
  assert.equal(versusBaseline.outcome, "unclear");
  assert.match(verdict, /is not shown to do better than guessing at random, which scores 0.49/);
});
