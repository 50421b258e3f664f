import assert from "node:assert/strict";
import { checkModel, checkStage, run, sparseColumn, Table } from "perspec";
import countSketch from "./count_sketch.ts";
import logOdds from "./log_odds.ts";
import nearestCentroid from "./nearest_centroid.ts";

const EXPERIMENT = `${import.meta.dirname}/contracts.yaml`;

Deno.test("logOdds gives each category its smoothed odds", () => {
  checkStage(logOdds, [{
    rows: [{ c: "a" }, { c: "a" }, { c: "b" }, { c: null }],
    labels: [1, 1, 0, 0],
    options: { column: "c" },
    expected: [{ c: Math.log(3) }, { c: Math.log(3) }, { c: -Math.log(2) }, { c: 0 }],
  }]);
});

Deno.test("countSketch narrows a wide sparse vector", () => {
  const vectors = [{ indices: [3, 900], values: [1, 2] }, { indices: [], values: [] }];
  const rows = Table.of([["features", sparseColumn(vectors, 1000)]]);
  checkStage(countSketch, [{ rows, options: { width: 4 } }]);
});

Deno.test("nearestCentroid separates two clusters", () => {
  const features = [[0, 1], [1, 0], [5, 6], [6, 5]];
  checkModel(nearestCentroid, [{ features, labels: ["a", "a", "b", "b"], minAccuracy: 1 }]);
});

Deno.test("a plugin's loop decides the rows, with the same result on any number of workers", async () => {
  const result = await run(EXPERIMENT, { workers: 1 });
  const [{ runs, summary }] = result.models;
  assert.deepEqual(runs.map(({ testRows }) => testRows), [13766, 6895, 6247]);
  assert.ok(summary.rocAuc.mean! > 0.8);
  assert.equal(summary.rocAuc.ci95, null, "the loop does not say how its runs differ");
  assert.deepEqual(await run(EXPERIMENT, { workers: 2 }), result);
});
