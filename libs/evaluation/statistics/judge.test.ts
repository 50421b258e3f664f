import assert from "node:assert/strict";
import { judged, runOf } from "./testdata/judge_tools.ts";
import scipy from "./testdata/scipy_tests.json" with { type: "json" };

function assertClose(actual, expected) {
  expected.forEach((x, i) => assert.ok(Math.abs(actual[i] / x - 1) < 1e-6, `${actual[i]}, ${x}`));
}

Deno.test("intervals and tests are SciPy's, against the baseline and between models", async () => {
  for (const { trainRows, testRows, scores, baseline, summary, test } of scipy) {
    const runs = (values) =>
      values.map((x, i) =>
        runOf(x, { trainCounts: [trainRows, 0], testRows, baseline: { score: baseline[i] } })
      );
    const { models: [model], comparisons } = await judged({ a: runs(scores), b: runs(baseline) });
    const { mean, sd, ci95 } = model.summary.score;
    assertClose([mean, sd, ...ci95], summary);
    assertClose([model.versusBaseline.p, ...model.versusBaseline.ci95], test);
    assertClose([comparisons[0].p], [test[0]]);
  }
});

Deno.test("the verdict gives the score, its interval and the standing", async () => {
  const verdict = async (scores, more) => (await judged({ mlp: scores }, more)).verdict;
  assert.equal(
    await verdict([0.8, 0.82, 0.81]),
    '"mlp" scores 0.8100 score over 3 runs (95% interval 0.7771 to 0.8429) and beats the ' +
      "class-share baseline of 0.5000 (p < 0.001).",
  );
  assert.match(await verdict([0.45, 0.6, 0.55]), /cannot be told apart from/);
  assert.match(await verdict([0.5, 0.5, 0.5]), /cannot be told apart from .* \(p = 1.00\)/);
  assert.match(await verdict([0.3, 0.3, 0.3]), /is worse than/);
  assert.match(await verdict([0.9]), /on 20 test rows and is ahead of .* no interval and no test/);
  assert.match(await verdict([0.9], { scoresTrainingRows: true }), /its own training rows/);
  assert.match(await verdict([0.8, NaN, 0.81]), /over 2 of 3 runs/);
  assert.match(await verdict([NaN, NaN]), /no verdict/);
});

Deno.test("one run has no spread, and an interval stays within the metric's range", async () => {
  const summary = async (scores) => (await judged({ mlp: scores })).models[0].summary.score;
  assert.deepEqual(await summary([0.9]), { mean: 0.9, sd: null, ci95: null });
  assert.deepEqual(await summary([0.1, 0.1, 0.1]), { mean: 0.1, sd: 0, ci95: [0.1, 0.1] });
  assert.deepEqual((await summary([0.5, 1])).ci95, [0, 1]);
});

Deno.test("where lower is better, the lowest model is the best", async () => {
  const models = { none: [NaN, NaN, NaN], high: [0.7, 0.71, 0.72], low: [0.2, 0.21, 0.2] };
  const result = await judged(models, {
    metrics: [{ name: "score", better: "lower", reads: "probabilities" }],
  });
  assert.equal(result.best, "low");
  assert.deepEqual(
    result.models.map((model) => model.versusBaseline.outcome),
    ["untested", "worse", "better"],
  );
  assert.match(result.comparisons[0].sentence, /^"low" beats "high" by 0.5067 in score/);
  assert.equal(result.comparisons.length, 3);
});

Deno.test("among many models, only the best is compared with the others", async () => {
  const models = Object.fromEntries([6, 9, 7, 8, 5].map((x) => [`m${x}`, [x / 10]]));
  const pairs = (await judged(models)).comparisons.map(({ model, against }) => model + against);
  assert.deepEqual(pairs, ["m9m8", "m9m7", "m9m6", "m9m5"]);
});

Deno.test("the confusion matrix, classes and importance pool the runs", async () => {
  const run = (confusion, loss) =>
    runOf(0.8, {
      confusion,
      importance: [{ column: "a", loss: 0 }, { column: "__proto__", loss }],
    });
  const runs = [run([[7, 0], [3, 0]], 1), run([[8, 0], [2, 0]], 3)];
  const [model] = (await judged({ mlp: runs })).models;
  assert.deepEqual(model.confusion, [[15, 0], [5, 0]]);
  assert.deepEqual(model.perClass, [
    { class: "no", support: 15, precision: 0.75, recall: 1, f1: 30 / 35 },
    { class: "yes", support: 5, precision: null, recall: 0, f1: 0 },
  ]);
  assert.deepEqual(model.importance, [
    { column: "__proto__", mean: 2, sd: Math.SQRT2 },
    { column: "a", mean: 0, sd: 0 },
  ]);
});

Deno.test("a result is pure JSON, with null for what is undefined", async () => {
  const result = await judged({ mlp: [runOf(NaN, { seed: undefined, stop: undefined }), -0, 0.9] });
  assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
  assert.equal(result.models[0].runs[0].metrics.score, null);
  assert.equal(result.models[0].summary.score.undefinedRuns, 1);
});
