/** What the result says of whole experiments whose plain score would mislead. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "perspec";
import { readExperiment } from "@perspec/api/testing";

const stored = (name) => readExperiment(join(import.meta.dirname, "testdata", name, "e.yaml"));
const firstMean = ({ models, metrics }) => models[0].summary[metrics[0].name].mean;
const codes = ({ warnings }) => warnings.map(({ code }) => code);

Deno.test("weighted recall says what it is, and average gives scikit-learn's figures", async () => {
  const experiment = stored("recall-is-accuracy");
  assert.match((await run(experiment)).verdict, /0\.9500 weighted recall.*misses all "yes"/);
  for (const [average, figure] of [["binary", 0], ["macro", 0.5]]) {
    assert.equal(
      firstMean(await run({ ...experiment, metrics: [{ recall: { average } }] })),
      figure,
    );
  }
});

Deno.test("balanced accuracy is pooled over folds of one row", async () => {
  const result = await run(stored("loo-balanced-accuracy"));
  assert.equal(firstMean(result), 0.5);
  assert.equal(result.baseline.summary.balancedAccuracy.mean, 0.5);
  assert.ok(codes(result).includes("metrics-pooled"));
});

Deno.test("unscaled inputs get warnings for the scale and for the outcome", async () => {
  const found = codes(
    await run({
      data: Array.from({ length: 40 }, (_, i) => (
        { income: 50000 + i * 1000, label: i < 25 ? "no" : "yes" }
      )),
      stages: [{ assemble: ["income"] }],
      model: { mlp: { layers: ["auto", 3, "auto"], seed: 1 } },
      evaluate: { holdout: { repeat: 5 } },
    }),
  );
  assert.ok(found.includes("unscaled-inputs"), found.join());
  assert.ok(found.some((code) => /baseline|one-class/.test(code)), found.join());
});
