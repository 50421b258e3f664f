import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertClose, csvRows, dataset, Folder, golden, spec } from "../testing/command.ts";

const ascending = (rows) => rows.toSorted((a, b) => a - b);

Deno.test("iris: Spark's split, whole loss history and accuracy", async () => {
  using folder = new Folder();
  const { models: [{ runs: [run] }], classes } = await folder.result(spec("multiclass"));
  assert.deepEqual([run.trainRows, run.testRows, classes], [87, 63, [0, 1, 2]]);
  assertClose(run.lossHistory, golden("multiclass").lossHistory, 1e-9);
  assert.equal(run.metrics.accuracy, 60 / 63);
});

Deno.test("iris with gd: Spark's loss history, accuracy and F1", async () => {
  using folder = new Folder();
  const spark = golden("multiclass-gd");
  const { models: [{ runs: [run] }] } = await folder.result(
    spec("multiclass"),
    "--set=model.mlp.solver=gd",
    "--set=model.mlp.stepSize=0.5",
    "--set=metrics=[accuracy, f1]",
  );
  assertClose(run.lossHistory, spark.lossHistory, 1e-9);
  assertClose([run.metrics.accuracy, run.metrics.f1], [spark.accuracy, spark.weightedF1], 1e-12);
});

for (const cores of [1, 2, 8]) {
  const spark = golden(`bank-marketing-${cores}-cores`);
  const bank = [
    spec("bank-marketing"),
    "--set=evaluate.holdout.repeat=1",
    `--set=evaluate.holdout.sparkCores=${cores}`,
  ];

  Deno.test(`bank on ${cores} cores: Spark's losses through iteration 20`, async () => {
    using folder = new Folder();
    const { models: [{ runs: [run] }] } = await folder.result(
      ...bank,
      "--set=model.mlp.maxIter=20",
    );
    assert.deepEqual([run.trainRows, run.layers], [spark.trainRows, spark.layers]);
    // A failed line search repeats a loss, here as in Spark, so there may be more than 21.
    assertClose(run.lossHistory.slice(0, 21), spark.lossHistory.slice(0, 21), 1e-7);
  });

  Deno.test(`bank on ${cores} cores: Spark's test rows, and its answers from its weights`, async () => {
    using folder = new Folder();
    const { models: [{ runs: [run] }] } = await folder.result(
      ...bank,
      "--set=model.mlp.maxIter=0",
      `--set=model.mlp.initialWeights=${JSON.stringify(spark.finalWeights)}`,
      "--out=out",
    );
    const rows = new Map(csvRows(folder.read("out/predictions.csv")).map((row) => [+row.row, row]));
    assert.deepEqual([...rows.keys()], ascending(spark.testRowNumbers));
    spark.firstTestProbabilities.forEach((expected, i) => {
      const { probability_no, probability_yes } = rows.get(spark.testRowNumbers[i]);
      assertClose([+probability_no, +probability_yes], expected, 1e-9);
    });
    assert.equal(run.metrics.accuracy, spark.accuracy);
  });
}

Deno.test("bank, 30 runs on 2 cores: Spark's test sizes and mean", async () => {
  using folder = new Folder();
  const spark = golden("bank-marketing-30-runs");
  const { models: [{ runs, summary }] } = await folder.result(
    spec("bank-marketing"),
    "--set=evaluate.holdout.sparkCores=2",
  );
  const sizes = (list) => list.map(({ seed, testRows }) => [seed, testRows]);
  assert.deepEqual(sizes(runs), sizes(spark.runs));
  assertClose([summary.accuracy.mean], [spark.meanAccuracy], 0.003);
});

Deno.test("purchase-pca: Spark's split, and a warning that the stages saw all rows", async () => {
  using folder = new Folder();
  const spark = golden("purchase-pca");
  const { models: [{ runs: [run] }], warnings } = await folder.result(
    spec("purchase-pca"),
    "--out=out",
  );
  const rows = csvRows(folder.read("out/predictions.csv")).map(({ row }) => +row);
  assert.deepEqual(rows, ascending(spark.testRowNumbers));
  assert.deepEqual([run.trainRows, run.layers], [spark.trainRows, spark.layers]);
  assert.ok(warnings.some(({ code }) => code === "fit-on-all"));
});

const LAYOUTS = {
  "as shipped": (text) => text,
  "with Kaggle's header, which is quoted and ends in a comma": (text) =>
    text.replace(/.*/, (header) => header.replace(/([^,]+),?/g, '"$1",')),
};

for (const [layout, rewrite] of Object.entries(LAYOUTS)) {
  Deno.test(`the perceptron's errors and accuracy, ${layout}`, async () => {
    const text = readFileSync(dataset("breast-cancer.csv"), "utf8");
    using folder = new Folder({ "data.csv": rewrite(text) });
    const { errorsPerEpoch, accuracy } = golden("breast-cancer-perceptron");
    const result = await folder.result(spec("breast-cancer-perceptron"), "--set=data=data.csv");
    const [{ lossHistory, metrics }] = result.models[0].runs;
    assert.deepEqual([lossHistory, metrics.accuracy], [errorsPerEpoch, accuracy]);
  });
}

Deno.test("scaling lifts the perceptron far above its unscaled score", async () => {
  using folder = new Folder();
  const { models: [model] } = await folder.result(spec("breast-cancer-scaled"));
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
    using folder = Folder.copyOf(`cases/${name}`);
    await folder.output("run", "e.yaml", "--out=out");
    assert.deepEqual(csvRows(folder.read("out/predictions.csv")).map(({ row }) => +row), rows);
  });
}
