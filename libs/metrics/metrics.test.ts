import assert from "node:assert/strict";
import { metrics } from "./metrics.ts";
import { assertClose, cases, scoredOf } from "./testdata/cases.ts";

const score = (name, scored) => metrics.find((metric) => metric.name === name).score(scored, {});

for (const one of cases) {
  Deno.test(`every metric is scikit-learn's: ${one.name}`, () => {
    for (const { name } of metrics) {
      const figure = score(name, scoredOf(one));
      if (one.metrics[name] === null) assert.equal(figure, NaN, name);
      else assertClose(figure, one.metrics[name], name);
    }
  });
}

Deno.test("rows are ranked by a model's scores, where they are finer than its probabilities", () => {
  const scored = scoredOf({
    labels: [0, 1, 1],
    probabilities: [[1, 0], [1, 0], [1, 0]],
    positive: 1,
  });
  const ranked = (...own) => ({
    ...scored,
    scores: Float64Array.from(own.flatMap((x) => [-x, x])),
  });
  assert.equal(score("rocAuc", scored), 0.5);
  assert.equal(score("rocAuc", ranked(-Infinity, -2, -1)), 1);
  assert.equal(score("rocAuc", ranked(NaN, -2, -1)), NaN);
});
