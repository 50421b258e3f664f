import assert from "node:assert/strict";
import { seededRandom } from "@perspec/random";
import { denseColumn, vectorColumn } from "@perspec/table";
import { boostedTrees } from "../mod.ts";
import { decodeTrees, isLeaf } from "../model/state.ts";
import { fit, golden, goldenRows, scoresOf, trainingSet } from "../testing/fixtures.ts";

const [train, test] = goldenRows({ classes: 3, indexed: true });
const lossOf = (state, data) => scoresOf(boostedTrees, state, data).logLoss;

Deno.test("the test loss is as low as LightGBM's with like settings", () => {
  const ratios = golden("boosting").cases.map(({ options, logLoss, ...rows }) => {
    const [train, test] = goldenRows(rows);
    const { state } = fit(boostedTrees, train, { ...options, earlyStopping: false });
    return lossOf(state, test) / logLoss;
  });
  assert.ok(Math.max(...ratios) < 1.05, String(ratios));
  assert.ok(ratios.reduce((a, b) => a + b) / ratios.length < 1.01, String(ratios));
});

Deno.test("a leaf's value is a penalised Newton step", () => {
  const data = trainingSet(denseColumn([[0], [0], [0], [0], [1], [1]]), [0, 0, 0, 1, 1, 1]);
  const { state } = fit(boostedTrees, data, { maxIter: 1, stepSize: 0.5, l2: 1 });
  const [{ threshold, yes, no }] = decodeTrees(state.trees);
  assert.equal(threshold, 0.5);
  // Every row starts at 1/2, so its gradient is ±1/2 and its Hessian 1/4.
  assert.ok(Math.abs(yes.values[0] - 0.5 * -1 / (1 + 1)) < 1e-6);
  assert.ok(Math.abs(no.values[0] - 0.5 * 1 / (0.5 + 1)) < 1e-6);
});

Deno.test("the kernel's losses are those of the saved trees, which end at the best round", () => {
  for (const options of [{}, { subsamplingRate: 0.5, randomThresholds: true }]) {
    const { state, lossHistory, validationLossHistory: losses, stop } = fit(
      boostedTrees,
      { ...train, validation: test },
      { maxIter: 500, earlyStopping: { patience: 7 }, ...options },
    );
    const best = losses.indexOf(Math.min(...losses));
    assert.deepEqual([stop, losses.length], ["earlyStopping", best + 8]);
    assert.ok(Math.abs(lossOf(state, test) - losses[best]) < 1e-5);
    assert.ok(Math.abs(lossOf(state, train) - lossHistory[best]) < 1e-5);
  }
});

Deno.test("tol ends a fit whose loss falls too slowly", () => {
  const data = { ...train, validation: train };
  const stops = [0, 0.05].map((tol) => fit(boostedTrees, data, { earlyStopping: { tol } }).stop);
  assert.deepEqual(stops, ["maxIter", "earlyStopping"]);
  assert.equal(fit(boostedTrees, data, { earlyStopping: false }).stop, undefined);
});

Deno.test("trees keep to numLeaves and maxDepth", () => {
  const leaves = (node) => isLeaf(node) ? 1 : leaves(node.yes) + leaves(node.no);
  const depth = (node) => isLeaf(node) ? 0 : 1 + Math.max(depth(node.yes), depth(node.no));
  const { state } = fit(boostedTrees, train, { maxIter: 5, numLeaves: 6, maxDepth: 3 });
  const trees = [...decodeTrees(state.trees)];
  assert.deepEqual([leaves, depth].map((size) => Math.max(...trees.map(size))), [6, 3]);
});

Deno.test("one split separates a set of categories, indexed or one-hot, of any number", () => {
  const random = seededRandom(1, "categories");
  const codes = Int32Array.from({ length: 2000 }, () => Math.floor(random() * 20));
  const labels = Array.from(codes, (code) => code % 2);
  for (
    const part of [
      { kind: "dense", width: 1, values: codes, categories: [20] },
      { kind: "dense", width: 1, values: codes.map((code) => 40 * code), categories: [1000] },
      { kind: "oneHot", width: 20, slots: codes },
    ]
  ) {
    const data = trainingSet(vectorColumn(codes.length, [part]), labels);
    const { state } = fit(boostedTrees, data, { maxIter: 1, numLeaves: 2, stepSize: 1 });
    assert.ok(lossOf(state, data) < 0.15, part.kind);
  }
});

Deno.test("a validation fraction that draws no row is an error at the option", () => {
  const data = trainingSet(denseColumn([[0], [1], [2], [3]]), [0, 0, 1, 1]);
  assert.throws(
    () => fit(boostedTrees, data, { earlyStopping: true }),
    ({ problems: [{ code, option }] }) =>
      code === "no-validation-rows" && option[0] === "earlyStopping",
  );
});
