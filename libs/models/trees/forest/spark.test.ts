import assert from "node:assert/strict";
import { denseRow } from "@perspec/table";
import { decisionTree, randomForest } from "../mod.ts";
import { decodeTrees, isLeaf } from "../model/state.ts";
import { fit, golden, goldenRows, scoresOf } from "../testing/fixtures.ts";

const spark = golden("trees");

/** Spark and Perspec may name either side of a set first, so sides are matched by their rows. */
function assertSameNode(ours, theirs, rows, where) {
  if (Array.isArray(theirs)) {
    assert.ok(isLeaf(ours), where);
    return assert.deepEqual(
      theirs.map((_, k) => ours.values[ours.classes.indexOf(k)] ?? 0),
      theirs,
    );
  }
  const { feature, left, children } = theirs;
  assert.equal(ours.feature, feature, where);
  if (!Array.isArray(left)) assert.equal(ours.threshold, left, where);
  const goesLeft = (x) => Array.isArray(left) ? left.includes(x[feature]) : x[feature] <= left;
  const isYes = (x) => ours.categories?.includes(x[feature]) ?? x[feature] <= ours.threshold;
  if (ours.categories) assert.deepEqual(ours.categories, left, where);
  const isSwapped = isYes(rows[0]) !== goesLeft(rows[0]);
  assert.ok(rows.every((x) => (isYes(x) !== goesLeft(x)) === isSwapped), where);
  const [first, second] = isSwapped ? [ours.no, ours.yes] : [ours.yes, ours.no];
  assertSameNode(first, children[0], rows.filter(goesLeft), `${where} left`);
  assertSameNode(second, children[1], rows.filter((x) => !goesLeft(x)), `${where} right`);
}

for (const { root, importances, ...condition } of spark.trees) {
  Deno.test(`decisionTree grows Spark's tree: ${JSON.stringify(condition)}`, () => {
    const [train] = goldenRows(condition);
    const { state } = fit(decisionTree, train, condition.options);
    const rows = Array.from(train.labels, (_, row) => denseRow(train.features, row));
    assertSameNode([...decodeTrees(state.trees)][0], root, rows, "root");
    const { features, shares } = state.importances;
    importances.forEach((share, feature) => {
      assert.ok(Math.abs((shares[features.indexOf(feature)] ?? 0) - share) < 1e-12);
    });
  });
}

function momentsOf(values) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const variance = values.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (values.length - 1);
  return { mean, variance, error: variance / values.length };
}

for (const { brier, nodes, ...condition } of spark.forests) {
  Deno.test(`randomForest has Spark's spread of scores and sizes: ${condition.classes} classes`, () => {
    const [train, test] = goldenRows(condition);
    const states = Array.from(
      { length: 60 },
      (_, seed) => fit(randomForest, train, { ...condition.options, seed }).state,
    );
    const pairs = [
      [states.map((state) => scoresOf(randomForest, state, test).brier), brier],
      [states.map(({ trees }) => trees.features.length), nodes],
    ];
    for (const [ours, theirs] of pairs.map((pair) => pair.map(momentsOf))) {
      const both = JSON.stringify({ ours, theirs });
      assert.ok(Math.abs(ours.mean - theirs.mean) < 3 * Math.sqrt(ours.error + theirs.error), both);
      assert.ok(Math.abs(Math.log(ours.variance / theirs.variance)) < 1, both);
    }
  });
}
