import assert from "node:assert/strict";
import { computeCalibration, computeCurves } from "./curves.ts";
import { areaUnderRoc, averagePrecision, rankRows } from "./ranking.ts";
import { assertClose, cases, scoredOf } from "./testdata/cases.ts";
import { countRuns, drawRun, joinRuns, OUTPUTS, TWO_CLASSES } from "./testdata/drawn_runs.ts";

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) < tolerance, `${actual} is not ${expected}`);
}

for (const one of cases) {
  Deno.test(`the curves are scikit-learn's: ${one.name}`, () => {
    const scored = scoredOf(one);
    const counts = countRuns([scored]);
    const curves = computeCurves(counts, scored);
    assert.equal(curves.length, one.curves.length);
    curves.forEach(({ roc, precisionRecall }, i) => {
      for (const [name, points] of Object.entries({ roc, precisionRecall })) {
        const expected = one.curves[i][name].flat();
        assert.equal(points.flat().length, expected.length, name);
        points.flat().forEach((value, at) => assertClose(value, expected[at], name));
      }
    });
    if (scored.classes.length > 2 || curves.length === 0) return;
    const bins = computeCalibration(counts);
    assert.equal(bins.length, one.curves[0].calibration.length);
    one.curves[0].calibration.forEach(([predicted, observed], i) => {
      // A probability counts as the middle of its bin, which here is 1e-10 wide.
      assertNear(bins[i].predicted, predicted, 1e-10);
      assertClose(bins[i].observed, observed, "observed");
    });
  });
}

for (const [name, output] of Object.entries(OUTPUTS)) {
  Deno.test(`few points keep the shape of all runs' curves: ${name}`, () => {
    const runs = [1, 2, 3].map((seed) => drawRun(output, 5000, seed));
    const [{ roc, pooled, mean }] = computeCurves(countRuns(runs), TWO_CLASSES);
    assert.ok(roc.length <= 400, `${roc.length} points`);
    assert.deepEqual([roc[0], roc.at(-1)], [[0, 0], [1, 1]]);
    const exact = rankRows(joinRuns(runs), 1);
    const drawn = roc.slice(1)
      .reduce((sum, [x, y], i) => sum + (x - roc[i][0]) * (y + roc[i][1]) / 2, 0);
    assertNear(drawn, areaUnderRoc(exact), 1e-3);
    assertNear(pooled.rocAuc, areaUnderRoc(exact), 1e-4);
    assertNear(pooled.prAuc, averagePrecision(exact), 2e-3);
    const byRun = runs.map((run) => areaUnderRoc(rankRows(run, 1)));
    assertNear(mean.rocAuc, byRun.reduce((sum, area) => sum + area) / runs.length, 1e-4);
  });
}

Deno.test("runs of one row have curves together, and no mean", () => {
  const runs = Array.from({ length: 50 }, (_, seed) => drawRun(OUTPUTS["spread out"], 1, seed));
  const [{ pooled, mean }] = computeCurves(countRuns(runs), TWO_CLASSES);
  assertClose(pooled.rocAuc, areaUnderRoc(rankRows(joinRuns(runs), 1)), "rocAuc");
  assert.equal(mean, undefined);
});

Deno.test("with more classes, calibration counts every class of every row", () => {
  const run = (label) =>
    scoredOf({ labels: [label], probabilities: [[0, 0.25, 0.75]], positive: 2 });
  const bins = computeCalibration(countRuns([2, 2, 2, 1].map(run)));
  assert.deepEqual(
    bins.map(({ predicted, observed, rows }) => [predicted.toFixed(6), observed, rows]),
    [["0.000000", 0, 4], ["0.250000", 0.25, 4], ["0.750000", 0.75, 4]],
  );
});
