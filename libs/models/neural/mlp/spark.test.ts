import assert from "node:assert/strict";
import { accuracy, assertClose, fit } from "../testing/fixtures.ts";
import { bankSplit, golden, irisSplit } from "../testing/spark_data.ts";
import { mlp } from "./mlp.ts";

for (
  const [name, options, stop] of [
    ["multiclass", {}, "converged"],
    ["multiclass-gd", { solver: "gd", stepSize: 0.5 }, "maxIter"],
  ]
) {
  Deno.test(`${name}: Spark's whole loss history and accuracy`, () => {
    const spark = golden(name);
    const { train, test } = irisSplit(spark);
    const fitted = fit(train, { layers: spark.layers, seed: 1234, ...options });
    assertClose(fitted.lossHistory, spark.lossHistory, 1e-9);
    assert.equal(fitted.stop, stop);
    assert.equal(accuracy(fitted.state, test), spark.accuracy);
    assert.deepEqual(fitted.warnings, []);
  });
}

for (const cores of [1, 2, 8]) {
  Deno.test(`bank on ${cores} cores: Spark's early losses, and its probabilities`, () => {
    const spark = golden(`bank-marketing-${cores}-cores`);
    const { train, test } = bankSplit(spark);
    const layers = ["auto", 5, 4, "auto"];
    const fitted = fit(train, { layers, seed: 1234, maxIter: 20 });
    assert.deepEqual(fitted.layers, spark.layers);
    assertClose(fitted.lossHistory.slice(0, 11), spark.lossHistory.slice(0, 11), 1e-9);
    assertClose(fitted.lossHistory.slice(0, 21), spark.lossHistory.slice(0, 21), 1e-7);
    assert.deepEqual(fitted.warnings.map((warning) => warning.code), ["unscaled-inputs"]);

    const { state } = fit(train, { layers, maxIter: 0, initialWeights: spark.finalWeights });
    assert.deepEqual([...state.members[0]], spark.finalWeights);
    const expected = spark.firstTestProbabilities.flat();
    const { probabilities } = mlp.predict(test.features, state);
    assertClose(probabilities.subarray(0, expected.length), expected, 1e-9);
    assert.equal(accuracy(state, test), spark.accuracy);
  });
}

Deno.test("Spark 2: its initial weights lead to its probabilities", () => {
  const spark = golden("multiclass-spark-2");
  const { train, test } = irisSplit(spark);
  const { state } = fit(train, { layers: spark.layers, seed: 1234 }, { sparkVersion: 2 });
  assertClose(
    mlp.predict(test.features, state).probabilities,
    spark.testProbabilities.flat(),
    1e-9,
  );
  assert.equal(accuracy(state, test), spark.accuracy);
});
