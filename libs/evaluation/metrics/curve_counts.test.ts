import assert from "node:assert/strict";
import { curveRequest } from "./curve_counts.ts";
import { countRuns, drawRun, joinRuns, OUTPUTS, TWO_CLASSES } from "./testdata/drawn_runs.ts";

const request = { ...curveRequest(TWO_CLASSES, 1), scoreBins: 100, probabilityBins: 300 };

for (const [name, output] of Object.entries(OUTPUTS)) {
  Deno.test(`counts depend on the rows, and not on the order of the runs: ${name}`, () => {
    const runs = [1, 30, 900, 200, 5].map((rows, seed) => drawRun(output, rows, seed));
    const counts = countRuns(runs, request);
    assert.deepEqual(countRuns(runs.toReversed(), request), counts);
    const { scores, probabilities } = countRuns([joinRuns(runs)], request);
    assert.deepEqual([counts.scores, counts.probabilities], [scores, probabilities]);
    assert.ok(scores[0].keys.length <= 100 && probabilities.keys.length <= 300);
  });
}

Deno.test("many models or classes share the bins", () => {
  const bins = (classes, models) =>
    curveRequest({ classes: Array(classes).fill(""), positive: 1 }, models).scoreBins;
  assert.deepEqual([bins(2, 1), bins(2, 200), bins(500, 1), bins(500, 200)], [
    4096,
    2621,
    1048,
    256,
  ]);
});
