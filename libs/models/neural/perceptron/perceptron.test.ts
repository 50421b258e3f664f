import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { mostProbable } from "@perspec/plugin";
import { seededRandom, shuffle } from "@perspec/random";
import { denseColumn, denseRow, vectorColumn } from "@perspec/table";
import golden from "../../../../testdata/goldens/breast-cancer-perceptron.json" with {
  type: "json",
};
import { perceptron } from "./perceptron.ts";

await perceptron.load();

function fit(features, labels, options = {}, { positive = 1, warnings = [] } = {}) {
  const classes = [...new Set(labels)].sort();
  return perceptron.fit(
    { features, labels, classes, positive, partitions: [labels.length] },
    perceptron.options.parse(options),
    { seed: 7, progress() {}, warn: (warning) => warnings.push(warning) },
  );
}

function predicted(features, state) {
  const { probabilities } = perceptron.predict(features, state);
  return [...mostProbable(probabilities, probabilities.length / features.rows)];
}

function assertSameUnit(found, { weights, bias }) {
  const wanted = [...weights, bias];
  [...found.weights, found.bias].forEach((value, i) => {
    assert.ok(Math.abs(value - wanted[i]) <= 1e-10 * Math.max(1, Math.abs(wanted[i])), `at ${i}`);
  });
}

function readCancer() {
  const file = new URL("../../../../datasets/breast-cancer.csv", import.meta.url);
  const [names, ...rows] = readFileSync(file, "utf8").trim().split("\n").map((l) => l.split(","));
  const measured = (_, i) => !["id", "diagnosis"].includes(names[i]);
  return {
    vectors: rows.map((row) => row.filter(measured).map(Number)),
    malignant: rows.map((row) => row[names.indexOf("diagnosis")] === "M"),
  };
}

Deno.test("the batch rule gives the golden's errors, weights and accuracy, in either class order", () => {
  const { vectors, malignant } = readCancer();
  const features = denseColumn(vectors);
  for (const positive of [0, 1]) {
    const labels = malignant.map((yes) => yes ? positive : 1 - positive);
    const options = { learningRate: golden.learningRate, epochs: golden.epochs };
    const { state, lossHistory } = fit(features, labels, options, { positive });
    assert.deepEqual(lossHistory, golden.errorsPerEpoch);
    assertSameUnit(state.units[0], golden);
    const right = predicted(features, state).filter((k, row) => k === labels[row]).length;
    assert.equal(right / labels.length, golden.accuracy);
  }
});

Deno.test("averaged weights are the mean of the weights after every row", () => {
  const { vectors, malignant } = readCancer();
  const random = seededRandom(7, "perceptron");
  const weights = Array(31).fill(0);
  const mean = Array(31).fill(0);
  for (let epoch = 0; epoch < 3; epoch++) {
    for (const row of shuffle([...vectors.keys()], random)) {
      const [x, y] = [[...vectors[row], 1], malignant[row] ? 1 : -1];
      const answer = x.reduce((sum, value, i) => sum + value * weights[i], 0) >= 0 ? 1 : -1;
      if (answer !== y) x.forEach((value, i) => weights[i] += 0.1 * y * value);
      weights.forEach((weight, i) => mean[i] += weight / (3 * vectors.length));
    }
  }
  const options = { update: "averaged", epochs: 3 };
  const { state } = fit(denseColumn(vectors), malignant.map(Number), options);
  assertSameUnit(state.units[0], { weights: mean.slice(0, -1), bias: mean.at(-1) });
});

Deno.test("three classes are learned one against the rest, from compact or dense vectors alike", () => {
  const compact = vectorColumn(6, [
    { kind: "oneHot", width: 2, slots: [0, 1, -1, 0, 1, -1], scale: Float64Array.of(2, 3) },
    {
      kind: "sparse",
      width: 2,
      offsets: Uint32Array.of(0, 0, 1, 2, 2, 2, 4),
      indices: Uint32Array.of(0, 1, 0, 1),
      values: Float64Array.of(0.5, 2, -0.25, 1),
    },
  ]);
  const labels = [0, 1, 2, 0, 1, 2];
  const dense = denseColumn(labels.map((_, row) => denseRow(compact, row)));
  for (const update of ["batch", "averaged"]) {
    const { state, stop } = fit(compact, labels, { update });
    assert.deepEqual(predicted(compact, state), labels);
    assert.equal(stop, "converged");
    fit(dense, labels, { update }).state.units.forEach((unit, k) =>
      assertSameUnit(state.units[k], unit)
    );
  }
});

Deno.test("scores are margins, and a tie goes to the positive class", () => {
  const unit = { weights: Float64Array.of(2), bias: -2 };
  const features = denseColumn([[1], [0], [4]]);
  assert.deepEqual(predicted(features, { units: [unit], positive: 0 }), [0, 1, 0]);
  assert.deepEqual(predicted(features, { units: [unit], positive: 1 }), [1, 0, 1]);
  assert.deepEqual(predicted(features, { units: [unit, unit, unit], positive: 2 }), [2, 2, 2]);
  const { scores } = perceptron.predict(features, { units: [unit], positive: 0 });
  assert.deepEqual([...scores.subarray(2)], [-2, 2, 6, -6]);
});

Deno.test("weights that overflow are an error", () => {
  const features = denseColumn([[1e308], [1e308], [-1]]);
  assert.throws(() => fit(features, [0, 0, 1], { epochs: 1 }), { name: "UserError" });
});

Deno.test("features far from a scale of 1 get a warning", () => {
  const codesFor = (unit) => {
    const warnings = [];
    fit(denseColumn([[1, 0, -unit], [0, 0, unit]]), [0, 1], {}, { warnings });
    return warnings.map(({ code }) => code);
  };
  assert.deepEqual([5e4, 2, 1e-6].map(codesFor), [["unscaled-inputs"], [], ["unscaled-inputs"]]);
});
