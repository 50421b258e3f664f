import assert from "node:assert/strict";
import { seededRandom } from "@perspec/random";
import { computeCurves } from "./curves.ts";
import { assertClose, cases, scoredOf } from "./testdata/cases.ts";

for (const one of cases) {
  Deno.test(`the curves are scikit-learn's: ${one.name}`, () => {
    const curves = computeCurves(scoredOf(one));
    assert.equal(curves.length, one.curves.length);
    curves.forEach(({ roc, precisionRecall, calibration }, i) => {
      const bins = calibration.map(({ predicted, observed }) => [predicted, observed]);
      for (const [name, points] of Object.entries({ roc, precisionRecall, calibration: bins })) {
        const expected = one.curves[i][name].flat();
        assert.equal(points.flat().length, expected.length, name);
        points.flat().forEach((value, at) => assertClose(value, expected[at], name));
      }
    });
  });
}

Deno.test("many rows give few points, which keep the curve's shape", () => {
  const random = seededRandom(1, "curves");
  const chances = Array.from({ length: 50_000 }, () => random() ** 8);
  const labels = chances.map((chance) => Number(random() < chance));
  const probabilities = chances.map((chance) => [1 - chance, chance]);
  const [{ roc, rocAuc }] = computeCurves(scoredOf({ labels, probabilities, positive: 1 }));
  assert.ok(roc.length <= 400, `${roc.length} points`);
  assert.deepEqual([roc[0], roc.at(-1)], [[0, 0], [1, 1]]);
  const area = roc.slice(1)
    .reduce((sum, [x, y], i) => sum + (x - roc[i][0]) * (y + roc[i][1]) / 2, 0);
  assert.ok(Math.abs(area - rocAuc) < 1e-3);
});
