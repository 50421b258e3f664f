/** Whole experiments give the figures that Spark gave, which are kept in testdata/goldens. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "perspec";
import { assertClose, dataset, golden, readExperiment, scratch, spec } from "@perspec/api/testing";
import { runWithPredictions } from "./testdata/run_with_predictions.ts";

const ascending = (rows) => rows.toSorted((a, b) => a - b);
const firstRun = ({ models }) => models[0].runs[0];
const testRows = ({ predictions }) => predictions.map(({ row }) => +row);

/** Asserts the probabilities of the first of Spark's test rows, in Spark's order. */
function assertProbabilities({ predictions, classes }, rowNumbers, expected) {
  const byRow = new Map(predictions.map((row) => [+row.row, row]));
  expected.forEach((wanted, i) => {
    const found = classes.map((label) => +byRow.get(rowNumbers[i])[`probability_${label}`]);
    assertClose(found, wanted, 1e-9);
  });
}

/** An experiment in specs/ with other options for its network and its holdout. */
function varied(name, { mlp, holdout, ...rest }) {
  const experiment = readExperiment(spec(name));
  Object.assign(experiment.model.mlp, mlp);
  Object.assign(experiment.evaluate.holdout, holdout);
  return { ...experiment, ...rest };
}

Deno.test("iris: Spark's split, whole loss history and accuracy", async () => {
  const result = await run(spec("multiclass"));
  const { trainRows, testRows, lossHistory, metrics } = firstRun(result);
  assert.deepEqual([trainRows, testRows, result.classes], [87, 63, [0, 1, 2]]);
  assertClose(lossHistory, golden("multiclass").lossHistory, 1e-9);
  assert.equal(metrics.accuracy, 60 / 63);
});

Deno.test("iris with gd: Spark's loss history, accuracy and F1", async () => {
  const spark = golden("multiclass-gd");
  const changes = { mlp: { solver: "gd", stepSize: 0.5 }, metrics: ["accuracy", "f1"] };
  const { lossHistory, metrics } = firstRun(await run(varied("multiclass", changes)));
  assertClose(lossHistory, spark.lossHistory, 1e-9);
  assertClose([metrics.accuracy, metrics.f1], [spark.accuracy, spark.weightedF1], 1e-12);
});

Deno.test("iris with sparkVersion 2: the rows, accuracy and probabilities of Spark 2.4.8", async () => {
  const spark = golden("multiclass-spark-2");
  const result = await runWithPredictions(spec("multiclass-spark-2"));
  const { trainRows, testRows, metrics } = firstRun(result);
  assert.deepEqual([trainRows, testRows, metrics.accuracy], [99, 51, spark.accuracy]);
  assertProbabilities(result, spark.testRowNumbers, spark.testProbabilities);
});

for (const cores of [1, 2, 8]) {
  const spark = golden(`bank-marketing-${cores}-cores`);
  const bank = (mlp) =>
    varied("bank-marketing", { mlp, holdout: { repeat: 1, sparkCores: cores } });

  Deno.test(`bank on ${cores} cores: Spark's losses through iteration 20`, async () => {
    const { trainRows, layers, lossHistory } = firstRun(await run(bank({ maxIter: 20 })));
    assert.deepEqual([trainRows, layers], [spark.trainRows, spark.layers]);
    // A failed line search repeats a loss, here as in Spark, so there may be more than 21.
    assertClose(lossHistory.slice(0, 21), spark.lossHistory.slice(0, 21), 1e-7);
  });

  Deno.test(`bank on ${cores} cores: Spark's test rows, and its answers from its weights`, async () => {
    const result = await runWithPredictions(
      bank({ maxIter: 0, initialWeights: spark.finalWeights }),
    );
    assert.deepEqual(testRows(result), ascending(spark.testRowNumbers));
    assertProbabilities(result, spark.testRowNumbers, spark.firstTestProbabilities);
    assert.equal(firstRun(result).metrics.accuracy, spark.accuracy);
  });
}

Deno.test("bank, 30 runs on 2 cores: Spark's test sizes and mean", async () => {
  const spark = golden("bank-marketing-30-runs");
  const { models: [{ runs, summary }] } = await run(
    varied("bank-marketing", { holdout: { sparkCores: 2 } }),
  );
  const sizes = (list) => list.map(({ seed, testRows }) => [seed, testRows]);
  assert.deepEqual(sizes(runs), sizes(spark.runs));
  assertClose([summary.accuracy.mean], [spark.meanAccuracy], 0.003);
});

Deno.test("purchase-pca: Spark's split, and a warning that the stages saw all rows", async () => {
  const spark = golden("purchase-pca");
  const result = await runWithPredictions(spec("purchase-pca"));
  const { trainRows, layers } = firstRun(result);
  assert.deepEqual(testRows(result), ascending(spark.testRowNumbers));
  assert.deepEqual([trainRows, layers], [spark.trainRows, spark.layers]);
  assert.ok(result.warnings.some(({ code }) => code === "fit-on-all"));
});

const HEADERS = {
  "as shipped": (text) => text,
  "with Kaggle's header, which is quoted and ends in a comma": (text) =>
    text.replace(/.*/, (header) => header.replace(/([^,]+),?/g, '"$1",')),
};

for (const [header, rewrite] of Object.entries(HEADERS)) {
  Deno.test(`the perceptron's errors and accuracy, ${header}`, async () => {
    using folder = scratch();
    const data = folder.write("d.csv", rewrite(readFileSync(dataset("breast-cancer.csv"), "utf8")));
    const { errorsPerEpoch, accuracy } = golden("breast-cancer-perceptron");
    const result = await run({ ...readExperiment(spec("breast-cancer-perceptron")), data });
    const { lossHistory, metrics } = firstRun(result);
    assert.deepEqual([lossHistory, metrics.accuracy], [errorsPerEpoch, accuracy]);
  });
}

Deno.test("scaling lifts the perceptron far above its unscaled score", async () => {
  const { models: [model] } = await run(spec("breast-cancer-scaled"));
  assert.ok(model.summary.accuracy.mean > 0.95);
  assert.equal(model.versusBaseline.outcome, "better");
});

const SPARK_TEST_ROWS = {
  "sparkcores-windows-1252": [0, 1, 4],
  "split-int64-ids": [5, 8, 11, 13, 23, 24, 25, 27, 29],
  "split-mixed-vectors": [1, 4, 8, 15, 16, 18, 19, 21, 28],
};

for (const [name, rows] of Object.entries(SPARK_TEST_ROWS)) {
  Deno.test(`the split has Spark's test rows: ${name}`, async () => {
    const result = await runWithPredictions(join(import.meta.dirname, "testdata", name, "e.yaml"));
    assert.deepEqual(testRows(result), rows);
  });
}
