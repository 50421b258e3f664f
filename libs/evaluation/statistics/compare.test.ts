import assert from "node:assert/strict";
import { holm } from "./compare.ts";
import { judged } from "./testdata/judge_tools.ts";

Deno.test("Holm's adjustment multiplies by the tests left, and never reverses an order", () => {
  assert.deepEqual(holm([0.01, 0.04, 0.03, 0.005, null], 4), [0.03, 0.06, 0.06, 0.02, null]);
  assert.deepEqual(holm([0.25, 0.01], 6), [1, 0.06]);
});

Deno.test("a gap that is clear alone is unclear among many models", async () => {
  const lucky = [0.56, 0.6, 0.53, 0.58, 0.62];
  const alone = (await judged({ lucky })).models[0].versusBaseline;
  assert.deepEqual([alone.outcome, alone.pAdjusted], ["better", undefined]);
  const others = Array.from({ length: 7 }, (_, i) => [`m${i}`, [0.5, 0.52, 0.47, 0.5, 0.49]]);
  const { models, verdict } = await judged({ lucky, ...Object.fromEntries(others) });
  const { outcome, p, pAdjusted } = models[0].versusBaseline;
  assert.deepEqual([outcome, p, pAdjusted], ["unclear", alone.p, 8 * alone.p]);
  assert.match(verdict, /cannot be told apart .*adjusted p/);
});

Deno.test("a loop that does not say how it resamples gets no interval and no test", async () => {
  const { models: [model] } = await judged({ a: [0.8, 0.81, 0.82] }, { resampling: undefined });
  assert.deepEqual([model.summary.score.ci95, model.versusBaseline.outcome], [null, "untested"]);
});
