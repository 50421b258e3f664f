import assert from "node:assert/strict";
import { defineMetric, predictedClasses } from "@perspec/plugin";
import { metrics } from "./metrics.ts";
import { scoredFromRows } from "./scored.ts";
import { cases, scoredOf } from "./testdata/cases.ts";
import { bestThreshold } from "./thresholds.ts";

function at(scored, threshold) {
  const predicted = predictedClasses(scored.probabilities, scored, threshold);
  return scoredFromRows(scored, { ...scored, predicted });
}

for (const one of cases.filter((one) => one.probabilities[0].length === 2 && one.curves.length)) {
  const scored = scoredOf(one);

  Deno.test(`no threshold scores better than the chosen one: ${one.name}`, () => {
    const options = { average: "binary" };
    for (const metric of metrics.filter(({ reads }) => !reads)) {
      const sign = metric.better === "lower" ? -1 : 1;
      const score = (threshold) => sign * metric.score(at(scored, threshold), options);
      const chosen = bestThreshold(scored, { metric, options });
      assert.equal(
        score(chosen),
        Math.max(...[0, ...scored.probabilities].map(score)),
        metric.name,
      );
    }
  });
}

/** Rows whose probabilities rise evenly. Those from `cut` on are positive. */
function rising(rows, cut) {
  const probabilities = new Float64Array(2 * rows)
    .map((_, i) => i % 2 ? (i >> 1) / rows : 1 - (i >> 1) / rows);
  const labels = new Int32Array(rows).fill(1, cut);
  return { classes: [0, 1], positive: 1, labels, probabilities, scores: probabilities };
}

const callOf = (score) => ({ metric: defineMetric({ name: "mine", score }), options: {} });

Deno.test("a metric that reads the rows chooses a threshold in few passes over them", () => {
  let passes = 0;
  const hits = callOf(({ labels, predicted }) => {
    passes++;
    return labels.filter((label, row) => label === predicted[row]).length;
  });
  assert.equal(bestThreshold(rising(4096, 1237), hits), 1236.5 / 4096);
  assert.ok(passes < 600, `${passes} passes`);
});

Deno.test("a metric that reads no prediction is rejected", () => {
  const mean = callOf(({ probabilities }) => probabilities[1]);
  assert.throws(() => bestThreshold(rising(10, 5), mean), /cannot choose a threshold/);
});
